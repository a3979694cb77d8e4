# A checkpoint is a folder. `settings.rds` holds list(format, settings), and `block-K-of-N.rds`
# holds the outcomes of block K, which has N replicates. A file appears whole or not at all.

checkpoint_format <- 1L

# The `store` of run_blocks(). `sizes` gives each block's number of replicates.
open_checkpoint <- function(folder, study, sizes) {
  prepare_folder(folder, "checkpoint")
  header <- file.path(folder, "settings.rds")
  settings <- fingerprint(study)
  settings$families <- added_family_marks(settings)
  if (file.exists(header)) {
    check_checkpoint(read_if_whole(header), settings, folder)
  } else if (length(list.files(folder))) {
    stop_argument("'", folder, "' has other files and no checkpoint. Name a new or empty folder.")
  } else {
    write_atomically(list(format = checkpoint_format, settings = settings), header)
  }
  path <- function(block) file.path(folder, sprintf("block-%d-of-%.0f.rds", block, sizes[block]))
  list(
    read = function(block) read_if_whole(path(block)),
    write = function(block, result) write_atomically(result, path(block))
  )
}

prepare_folder <- function(folder, name) {
  if (!is.character(folder) || length(folder) != 1L || is.na(folder) || !nzchar(folder)) {
    stop_argument("'", name, "' must be the path of a folder.")
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, 2L) != 0L) {
    stop_argument("Cannot write to the folder '", folder, "'. Name another as '", name, "'.")
  }
}

check_checkpoint <- function(stored, settings, folder) {
  advice <- " Name another folder, or delete this one to start again."
  if (!is.list(stored) || !is.numeric(stored$format)) {
    stop_argument("The checkpoint in '", folder, "' has no readable settings.", advice)
  }
  if (stored$format != checkpoint_format) {
    stop_argument(
      "The checkpoint in '", folder, "' has format ", stored$format, ", and this version reads ",
      "format ", checkpoint_format, ".", advice
    )
  }
  differs <- function(name) !identical(stored$settings[[name]], settings[[name]])
  changed <- Filter(differs, union(names(settings), names(stored$settings)))
  if (length(changed)) {
    stop_argument(
      "The checkpoint in '", folder, "' was made with different settings: ", quoted(changed), ".",
      advice
    )
  }
}

# A block that a power cut or a full disk has damaged is simply run again.
read_if_whole <- function(path) {
  tryCatch(suppressWarnings(readRDS(path)), error = function(error) NULL)
}

write_atomically <- function(value, path) {
  partial <- tempfile(".partial-", dirname(path))
  on.exit(unlink(partial))
  saveRDS(value, partial, version = 2L)
  if (!file.rename(partial, path)) {
    stop_argument("Cannot write '", path, "'. Check the folder's permissions and free space.")
  }
}

# A value as plain data that compare equal between runs. A function stands for its code and for
# the variables it reads from the user's workspace or its own enclosure.
fingerprint <- function(value, within = list()) {
  if (is.function(value)) {
    seen <- any(vapply(within, identical, TRUE, value))
    enclosed <- if (!seen && !is.primitive(value)) enclosed_values(value)
    code <- deparse(value, control = "digits17")
    return(list(code = code, uses = fingerprint(enclosed, c(within, value))))
  }
  if (inherits(value, "pybsr_family")) {
    return(value$name)
  }
  if (is.list(value)) {
    return(lapply(value, fingerprint, within))
  }
  if (is.language(value)) {
    return(deparse(value))
  }
  if (is.numeric(value)) storage.mode(value) <- "double"
  if (is.atomic(value)) value
}

# A user's family can be declared again under the same name, so a few of its values stand for it.
added_family_marks <- function(settings) {
  added <- mget(sort(added_families()), built_families)
  words <- unlist(name_words(rapply(settings, c, "character")))
  marks <- lapply(added[names(added) %in% words], function(family) {
    par <- lapply(family$kernel$parameters, function(parameter) {
      parameter$scale$from(mean(parameter$scale$to(parameter$search)))
    })
    c(family$link$name, significant(family$kernel$logpdf(c(-1.3, 0.4, 2.1), par), 8L))
  })
  if (length(marks)) marks
}

enclosed_values <- function(f) {
  require_package("codetools", "A checkpoint of a study with its own functions")
  wanted <- sort(codetools::findGlobals(f), method = "radix")
  values <- list()
  place <- environment(f)
  while (!isNamespace(place) && !identical(place, environment(enclosed_values))) {
    here <- setdiff(intersect(wanted, names(place)), c(names(values), "..."))
    values <- c(values, mget(here, place))
    if (identical(place, globalenv()) || identical(place, baseenv())) break
    place <- parent.env(place)
  }
  values
}
