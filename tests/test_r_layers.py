"""Each folder of r_src calls only those below it."""

from support import ROOT, r

LAYERS = [
    ["numerics"],
    ["core"],
    ["kernels"],
    ["laws"],
    ["data"],
    ["model"],
    ["search"],
    ["algorithms"],
    ["estimate"],
    ["inference"],
    ["bayes"],
    ["average", "anova", "matrix"],
    ["verbs"],
    ["plots"],
    ["simulate"],
    ["papers"],
]

# For each top-level definition in a folder, the names that it uses and does not itself bind.
USES = """
    code <- unlist(lapply(list.files(folder, "[.]R$", full.names = TRUE), parse))
    code <- Filter(function(one) is.call(one) && identical(one[[1L]], quote(`<-`)), code)
    uses <- lapply(code, function(one) codetools::findGlobals(as.function(list(one[[3L]]))))
    list(
      defines = I(vapply(code, function(one) as.character(one[[2L]]), "")),
      uses = I(unique(unlist(uses)))
    )
"""


def test_folders_call_only_downwards():
    folders = {path.parent.name for path in (ROOT / "r_src").glob("*/*.R")}
    level = {name: height for height, layer in enumerate(LAYERS) for name in layer}
    assert folders == set(level)
    found = {name: r(USES, folder=str(ROOT / "r_src" / name)) for name in folders}
    home = {name: folder for folder, one in found.items() for name in one["defines"]}
    calls = {
        (folder, home[name], name)
        for folder, one in found.items()
        for name in one["uses"]
        if home.get(name, folder) != folder
    }
    assert ("verbs", "estimate", "fit_sample") in calls
    assert [call for call in sorted(calls) if level[call[1]] >= level[call[0]]] == []
