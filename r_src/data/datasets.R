# Data sets that are not ours to ship: the R package that holds each, its name there, the file
# that holds it if that has another name, and the names we give its columns.
external_datasets <- function() {
  list(
    selfeff = list(package = "EstCRM", object = "SelfEff"),
    barolo = list(package = "sn", object = "barolo"),
    gdp = list(package = "ssym", object = "gdp"),
    imss = list(package = "DataSetsUni", object = "data_actuarialm", columns = "age"),
    psi31 = list(package = "gbs", object = "psi31", columns = "kilocycles"),
    repairtimes = list(package = "gbs", object = "repairtimes", columns = "hours"),
    biaxial_fatigue = list(package = "ssym", object = "Biaxial", lower_case = TRUE),
    motor_insulation = list(
      package = "survival", object = "imotor", file = "reliability",
      columns = c("celsius", "hours", "failed")
    ),
    locomotive_controls = list()
  )
}

shipped_datasets <- function() {
  sub("\\.csv$", "", list.files(shipped_file("extdata"), "\\.csv$"))
}

#' Load a data set
#'
#' `carbon_fibres`, `etch_rate` and `digit3` are included. Each of the others is read from
#' `NAME.csv` in the folder that the environment variable `PYBSR_DATA` names, or else from the R
#' package that publishes it.
#'
#' @param name The data set's name; see [list_datasets()].
#' @param folder A folder of CSV files to look in first.
#' @return A data frame.
#' @examples
#' head(load_dataset("carbon_fibres"))
#' @export
load_dataset <- function(name, folder = Sys.getenv("PYBSR_DATA")) {
  check_choice(name, c(shipped_datasets(), names(external_datasets())), "name")
  path <- dataset_path(name, folder)
  if (!is.null(path)) {
    return(utils::read.csv(path, check.names = FALSE, encoding = "UTF-8"))
  }
  source <- external_datasets()[[name]]
  if (!package_installed(source$package)) {
    signal_error("pybsr_missing_data", paste0(
      "The data set '", name, "' is not included. To get it, ", dataset_remedy(name), "."
    ), package = source$package)
  }
  holder <- new.env()
  utils::data(list = source$file %||% source$object, package = source$package, envir = holder)
  object <- holder[[source$object]] %||% getExportedValue(source$package, source$object)
  frame <- as.data.frame(object)
  names(frame) <- source$columns %||% names(frame)
  if (isTRUE(source$lower_case)) {
    names(frame) <- tolower(names(frame))
  }
  frame[] <- lapply(frame, function(column) if (is.factor(column)) as.character(column) else column)
  frame
}

#' List the data sets
#'
#' @inheritParams load_dataset
#' @return A data frame: each data set's name, whether it is available, and if not how to get it.
#' @examples
#' list_datasets()
#' @export
list_datasets <- function(folder = Sys.getenv("PYBSR_DATA")) {
  names <- c(shipped_datasets(), names(external_datasets()))
  available <- vapply(names, function(name) {
    !is.null(dataset_path(name, folder)) || package_installed(external_datasets()[[name]]$package)
  }, TRUE, USE.NAMES = FALSE)
  remedy <- character(length(names))
  remedy[!available] <- vapply(names[!available], dataset_remedy, "")
  data.frame(name = names, available = available, remedy = remedy)
}

dataset_path <- function(name, folder) {
  paths <- file.path(c(shipped_file("extdata"), folder[nzchar(folder)]), paste0(name, ".csv"))
  if (any(file.exists(paths))) paths[file.exists(paths)][1L]
}

dataset_remedy <- function(name) {
  package <- external_datasets()[[name]]$package
  paste0(
    if (!is.null(package)) paste0("run install.packages(\"", package, "\") in R, or "),
    "put ", name, ".csv in the folder that PYBSR_DATA names"
  )
}
