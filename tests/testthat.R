testthat::test_check("pybsr")
