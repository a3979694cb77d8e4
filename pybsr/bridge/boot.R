# Both engines evaluate this file to a function, and call it to get the bridge's environment.
# Base R comes before the workspace there, so nothing of the user's can stand in for it.
function(folder) {
  bridge <- new.env(parent = .BaseNamespaceEnv)
  for (name in c("serve.R", "isolate.R", "bytecode.R")) {
    eval(parse(text = readLines(file.path(folder, name)), keep.source = FALSE), bridge)
  }
  bridge
}
