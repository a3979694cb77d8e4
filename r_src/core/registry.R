# What a process has built up, and a worker needs too: the families so far, by name, and the code of
# those that the user added.
built_families <- new.env(parent = emptyenv())
added_code <- new.env(parent = emptyenv())
