"""What a column's name suggests. A name is only a clue, which the values have to bear out."""

from __future__ import annotations

import re
from functools import lru_cache

from pybsr._files.cells import key


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """The words of a name, without a unit or legend in brackets: ``TCECen`` is ``tce cen``."""
    bare = re.sub(r"(?<=\S)\s*[(\[].*", "", name).replace("#", " number ")
    bare = re.sub(r"(?i)^no\.(?= ?\w)", "number ", bare)
    bare = bare.replace("<", " below ").replace(">", " above ")
    spaced = re.sub(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", bare)
    return " ".join(re.findall(r"[^\W_]+", key(spaced)))


class Names:
    """The names whose words match a pattern, as a whole or, with ``within``, in part."""

    def __init__(self, pattern: str, within: bool = False) -> None:
        self._pattern = re.compile(rf"(?:.* )?(?:{pattern})(?: .*)?" if within else pattern)

    def __contains__(self, name: str) -> bool:
        return self._pattern.fullmatch(plain(name)) is not None


_SPAN = (
    r"(?:fu|surv|s|life|run|failure|fail|event)?times?|life|lives|lifespan|duration|ttf|tbf|ttr|rul"
    r"|(?:kilo|mega|k|m)?(?:hours|hrs?|cycles|miles|meters|metres)|kcycle|km|mileage|distance"
    r"|days|weeks|months|years|minutes|mins|seconds|secs|revolutions|megarevs|revs|operations|nf"
    r"|actuations|tenure|endurance|survival|follow ?up|zeit|stunden|lebensdauer|laufzeit|zyklen"
    r"|lastwechsel|temps|durée|heures|tiempo|tempo|horas|ciclos|vida"
)
_OF_LIFE = (
    r"to|of|in|at|on|until|or|the|f|s|fail\w*|fracture|event|death|suspension|censoring|test|state"
    r"|end|service|operating|running|observed|fatigue|thousands?|millions?|number|no|n|age|h|total"
)
LIFETIME = Names(rf"(?:(?:{_OF_LIFE}) )*(?:{_SPAN})(?: (?:{_SPAN}|{_OF_LIFE}))*|age at fail\w*")
TIMED = Names(rf"{_SPAN}|\w+time|time\w+", within=True)
BARELY_TIMED = Names(
    r"t|age(?: at .+)?|exit(?: age)?|hour|day|week|month|year|cycle|period|interval"
)
NEVER_A_CLOCK = Names(r"life\w*|ttf|fail\w*|fracture|survival|\w*cycles|nf|lebensdauer", True)
RESULT = Names(r"(?:\w+ )?(?:result|value|conc\w*|measurement|reading)(?: \w+)*|obs|x|y|dv")
_LABORATORY = re.compile(
    r"\b(?:conc\w*|pp[mbt]|[mμunp]g ?(?:per )?(?:[dm]?l|k?g|m3)|cfu|mpn|bq|copies|lead|arsenic"
    r"|cadmium|copper|zinc|mercury|nickel|nitrate|benzene|pb|cu|zn|hg|mic)\b|^(?:as|cd)\b"
)

IDENTIFIER = Names(
    r"(?:\w+ )?(?:id|serial)(?: \w+)?|number|no|nr|index|rownames|unnamed 0|pid|s ?n|vin"
    r"|(?:unit|specimen|sample|item|part|patient|subject|test|row|case|obs) (?:number|no|nr|num)"
)
LABEL = Names(r"unit|specimen|sample|item|part|patient|subject|case|row|rank|order|pair|run")
CONDITION = Names(
    r"temp\w*|celsius|kelvin|deg\w*|volts?|voltage|kv|vpm|stress|strain|load|mpa|[kp]si|pressure"
    r"|humidity|rh|current|power|speed|rpm|dose|dosage|amplitude|work|torque",
    within=True,
)
GROUP = Names(
    r"group|grp|batch|lot|supplier|vendor|plant|site|station|well|location|region|zone|area|type"
    r"|material|alloy|design|model|machine|line|shift|operator|method|treat\w*|trt|rx|arm|drug"
    r"|sex|gender|\w*male|race|smok\w*|stage|grade|class|species|subset|block|side|eye|position"
    r"|brand|manufacturer|product|version|category|season|litter|replicate|level|g|coat\w*",
    within=True,
)

_UNITS = (
    r"units?|items?|parts?|pieces|specimens?|samples?|cases|devices|components|systems|subjects"
    r"|patients|isolates|obs|observations|occurrences|events|records|ties|in state|in group"
)
_NUMBER_OF = r"(?:n|no|nr|num|number|count|qty|quantity|total)(?: of)?"
COUNT = Names(
    rf"(?:(?:{_UNITS}|state|group) )?(?:counts?|cnt|freq|frequency|frequencies|qty|quantity)"
    rf"|(?:{_NUMBER_OF}|frequency of) (?:{_UNITS})|n(?:obs|units)|(?:case|freq\w*) weights?"
    r"|group size|multiplicity|anzahl|häufigkeit|menge|stück|effectifs?|fréquence|quantité|cantidad"
    r"|frecuencia|frequência|quantidade|aantal"
)
MAYBE_COUNT = Names(r"n|f|no|num|number|nombre|units|items|pieces|pcs|cases|repeats|reps")
SHARE = Names(r"percent\w*|pct|fraction|proportion|share|prob\w*|rel\w* freq\w*", within=True)
WEIGHT = Names(r"weights?|wts?|w")
SAMPLING_WEIGHT = Names(r"weights|wts|w|(?:sampling|survey|case|ip\w*) weights?")
NUMBER_OF = Names(rf"{_NUMBER_OF} .+|.+ (?:counts?|qty|quantity|n)|n(?:fail|cens|event|susp)\w*")
FAILURES = Names(
    r"n?fail(?:s|ed|ures?)?|deaths?|dead|died|n?events?|cracked|cracks|broken|ausfälle|fallas"
    r"|fractured?|rejects|returns|claims",
    within=True,
)
SURVIVORS = Names(
    r"n?cens(?:or(?:ed|ings?|s)?)?|rightcensored|n?susp(?:ended|ensions?|ends)?|surviv(?:ors?|ed|ing)"
    r"|run ?outs?|withdraw(?:n|als)|removed|removals|lost|unfailed|running|alive|passed|ok"
    r"|(?:not|non|no) (?:fail\w*|cracked)|still|remaining(?! \w)",
    within=True,
)
AT_RISK = Names(r"risk|entering|entered|on test|exposed|at (?:start|beginning)", within=True)
TESTED = Names(
    r"(?:(?:n|no|num|number|units|total)(?: of)? )?(?:inspected|tested|examined|trials)"
    r"|total(?: units)?|sample size|ss|devices|parts|samples|specimens"
)
CUMULATIVE = Names(r"cum\w*", within=True)

START = Names(
    r"lower\w*|low|lo|left|l|lb|from|von|desde|min|minimum|previous|prev"
    r"|(?:last|found) (?:insp\w*|ok|good|seen|neg\w*|check\w*|pass\w*)",
    within=True,
)
END = Names(
    r"upper\w*|high|hi|right|r|u|ub|to(?! \w)|bis|hasta|max|maximum"
    r"|(?:first|found) (?:fail\w*|pos\w*|bad)",
    within=True,
)
EXTREME = Names(r"min|minimum|max|maximum|ci|cl|conf\w*|limit|spec\w*", within=True)
BEGINNING = Names(r"t?start\w*|begin\w*|time ?[01]|t[01]|beginn|anfang|début|inicio", within=True)
FINISH = Names(r"t?end\w*|t?stop\w*|finish|time ?[12]|t[12]|fin", within=True)
STOP = Names(r"t?stop", within=True)
ENTRY = Names(r"\w*entry\w*|enter|enrol\w*|trun\w*|left trun\w*|ltrunc\w*", within=True)
EXIT = Names(r"\w*exit\w*|t?stop", within=True)
CUTOFF = Names(r"(?!.*\bleft\b)(?:.* )?r?trun\w*(?: .*)?|cut ?off(?: (?:age|time))?")

FAILURE_FLAG = Names(
    r"(?:is |has |unit |fail\w* |event |vital |test |\w+ (?=status))?"
    r"(?:status|fustat|event|fail|failed|failure|dead|died|death|uncensored|not censored|broken"
    r"|ausfall)(?: (?:status|flag|indicator|ind|code|observed|occurred))?"
)
CENSORING_FLAG = Names(
    r"(?:is|right|left)?(?:cen|cens(?!us)\w*)|zensiert|cnsr|susp(?:ended|ension)?"
    r"|run ?out|r ?o|survived|alive|running",
    within=True,
)
NOT_FAILED_FLAG = Names(r"right\w*|susp\w*|run ?out|r ?o|survived|alive|running", within=True)
NONDETECT_FLAG = Names(
    r"nd|non ?detect\w*|not detected|undetected|bdl|blo?q|below|less than|lt|left ?cens\w*", True
)
DETECT_FLAG = Names(
    r"(?:is |\w+ )?(?:detect(?:ed|s|ion)?|quantified)(?: flag| y n)?"
    r"|above (?:m?dl|l?lo[dq]|detection(?: limit)?)"
)
EITHER_FLAG = Names(r"delta|observed|state|outcome|result|d|e|(?:state )?f (?:or )?s|stat")
OUTCOME = Names(r"state|outcome|result|condition|disposition|fate|reason", within=True)
MODE = Names(
    r"modes?|cause|mechanism|(?:fail\w*|event) (?:type|reason)|type of fail\w*"
    r"|(?:failure|fracture) (?:code|location|site|origin)",
    within=True,
)
REMARK = Names(r"remarks?|comments?|notes?|observations|bemerkung\w*|remarques?", within=True)
QUALIFIER = Names(r"qual\w*|remarks?|rmk|flags?|code|cd|q|sign|prefix|operator", within=True)
LIMIT = Names(r"m?[dr]l|l?lo[dqr]|pql|(?:detect|report|quant)\w* (?:\w+ )?(?:limit|level)", True)
ANALYTE = Names(
    r"(?:analyte|parameter|parm|characteristic|determinand|constituent|compound|chemical|substance"
    r"|pollutant|contaminant)(?: (?:name|label|code|cd))?"
)
UNIT_OF_MEASURE = Names(r"(?:\w+ )?units?(?: code)?|uom")
INSPECTION = Names(r"inspect\w*|examin\w*|read ?(?:out|point)", within=True)

ORIGIN = Names(
    r"install\w*|in service|commission\w*|start\w*|begin\w*|sold|sales?|ship\w*|purchase\w*"
    r"|manufactur\w*|built|birth|born|diag\w*|enrol\w*|entry|deploy\w*|accept",
    within=True,
)
FAILURE_DATE = Names(r"fail\w*|death\w*|died|event|broke\w*|claim\w*|return\w*|ausfall\w*", True)

_FAMILIAR = (
    *(TIMED, RESULT, IDENTIFIER, LABEL, CONDITION, GROUP, COUNT, START, END, BEGINNING, FINISH),
    *(FAILURE_FLAG, MODE),
)


def is_familiar(name: str) -> bool:
    """Whether a cell reads like the name of a column."""
    return len(name) > 2 and any(name in names for names in _FAMILIAR)


def is_timed(name: str) -> bool:
    return name in TIMED or name in BARELY_TIMED


def is_share(name: str) -> bool:
    return "%" in name or name in SHARE


def is_concentration(name: str) -> bool:
    words = plain(re.sub(r"[()\[\]]", " ", name))
    return name not in TIMED and _LABORATORY.search(words) is not None
