"""The words that laboratories put in headings."""

import re

from app.lab.columns.fields import OF_NATURAL_STATE, RESULTS

NO_200_SIEVE, COARSE_CLAY_SIZE, CLAY_SIZE = 0.075, 0.005, 0.002
# Openings of ASTM E11 sieves, in millimetres.
SIEVES = {"4": 4.75, "8": 2.36, "10": 2.0, "16": 1.18, "20": 0.85, "30": 0.6, "40": 0.425, "50": 0.3, "60": 0.25}
SIEVES |= {"80": 0.18, "100": 0.15, "140": 0.106, "200": 0.075, "230": 0.063, "270": 0.053}

_ID = r"(id|no|nr|num|number|name|ref|reference|label|designation)?"
_AND = r"(and|or|\+|/)?"
_WATER = r"(water|moisture|moist)(content|cont)?"
_WEIGHT = r"(density|dens|unitweight|unitwt|unitwgt)"
_NATURAL = r"(nat|situ|insitu|place|inplace|field|initial|before|asreceived)?"
_BORING = rf"(soil|test)?(borehole|boring|bore|hole|bh|drillhole|pit|tp|exploration|exploratoryhole|pedon|loca){_ID}"
_METHOD = r"(casagrande|cup|(fall)?cone|(one|multi|three|four)point)?"
_LOAD = r"(load|pressure|stress)"
# Patterns for a heading in lower case, without spaces, units or filler: the usual names, then the weak ones.
NAMES = {
    "borehole": (rf"{_BORING}(/{_BORING})?", rf"(boring)?(location|point|profile){_ID}"),
    "borehole_and_depth": (rf"({_BORING}|(sample)?location|sample{_ID})(and|/|@)(sample)?depth",),
    "sample": (rf"(sample|samp){_ID}", r"sample(location|identification)"),
    "site_name": (rf"(project|job|site|lot|block|building){_ID}",),
    "top": (
        r"(sample|samp)?(depth(to)?)?(top|from|start|upper)(sample)?(depth)?|"
        r"(sample)?depth(sample|range|interval)?(from/?to)?",
        r"(sample)?(specimen|mid(dle|point)?|avg|average|mean)(sample)?depth|(sample)?depth(mid(dle|point)?|avg|average|mean)(sample)?|"
        r"(sample)?interval",
    ),
    "bottom": (r"(sample|samp)?(depth(to)?)?(bottom|bot|base|to|end|lower)(sample)?(depth)?",),
    "uscs": (r"(uscs?|unified)(soil)?(group)?(class|classification|symbol)?|groupsymbol", r"(soil)?class(ification)?"),
    "description": (
        r"(soil|material|sample|visual)?(description|desc)(andclassification)?",
        r"soil(type)?|material|stratum|lithology",
    ),
    "additive": (r"(lime|cement|flyash|additive|admixture|binder|stabili[sz]er|treatment)(content|added|dosage)?",),
    "liquid_limit": (rf"(liq(uid)?lim(it)?(ll|wl)?|llliquidlimit|ll|wl|liquid){_METHOD}",),
    "plastic_limit": (r"plas(t|tic|ticity)?lim(it)?(pl|wp)?|plplasticlimit|pl|wp|plastic",),
    "plasticity_index": (r"plas(t|tic|ticity)?ind(ex)?(pi|ip)?|piplasticityindex|pi(=?llpl)?|ip",),
    "non_plastic": (r"nonplastic|np",),
    "shrinkage_limit": (r"shrink(age)?limit(sl)?|sl|ws",),
    "percent_passing_200": (rf"fines?(content|fraction)?|silt{_AND}clay|200|fc",),
    "percent_finer_2um": (r"(total)?clay(content|fraction|size|sized)?", r"cf"),
    "fine_clay_percent": (r"fineclay(content)?|clay(content)?fines",),
    "percent_gravel": (r"gravel(content|fraction)?",),
    "percent_sand": (r"(total)?sand(content|fraction)?",),
    "percent_silt": (r"(total)?silt(content|fraction)?",),
    "particle_size": (r"(particle|grain)?(size|diameter)|opening",),
    "percent_passing": (r"(cumulative)?(passing|finer)",),
    "percent_coarser": (r"(cum|cumulative)retained|coarser",),
    "percent_retained": (r"retained(on)?",),
    "water_content": (rf"{_NATURAL}{_WATER}{_NATURAL}(w|mc)?|(n|f|lnmc)?mc|n?w/?c|wn", r"w"),
    "unit_weight": (
        rf"{_NATURAL}(bulk|wet|moist|total){_WEIGHT}|{_WEIGHT}(bulk|wet|moist|total){_NATURAL}|unit(weight|wt)",
        r"density|γt?|gamma",
    ),
    "dry_unit_weight": (rf"{_NATURAL}dry{_WEIGHT}|{_WEIGHT}dry|unitdry(weight|wt)|duw|udw|dd|γd|ρd",),
    "cec": (r"cec(7|ph7)?|cationexchange(capacity)?(cec)?",),
    "cole": (r"cole|coefficientlinearextensibility",),
    "shrink_swell_index": (r"iss|shrink/?swellindex(iss)?",),
    "expansion_index": (r"expansionindex(ei)?|ei(50)?",),
    "swell_percent": (
        r"(vertical|overburden|1d|onedimensional)?swell(ing)?(potential|strain)?(\+)?"
        r"(/?(consol|consolidation|compression|collapse|settlement))?",
        r"freeswell",
    ),
    "swell_test_load": (
        rf"(swell|applied)?(surcharge{_LOAD}?|(inundation|wetting|soaking){_LOAD})|swellload",
        rf"(applied|vertical){_LOAD}|(applied)?overburden{_LOAD}?|load",
    ),
    "swell_pressure": (r"swell(ing)?(pressure|press)",),
    "suction_pf": (r"(total|soil|totalsoil)?suction", r"matri[cx]suction"),
}
LIMIT_NAMES = {"ll": "liquid_limit", "pl": "plastic_limit", "pi": "plasticity_index"}

PASSES = r"passing|pass|finer|minus|less|wash|^p$"
CUMULATIVE = r"cumulative|cum|plus|\+|coarser|greater"
STAYS = rf"retained|ret|{CUMULATIVE}"
_SENSE = rf"(?:passing|pass|finer|minus|less|wash|p|retained|ret|{CUMULATIVE}|than|on)"
SIZED = re.compile(
    rf"(?P<soil>clay(?:fraction|content)?|fines)?(?P<before>{_SENSE}{{0,4}})(?P<no>(?:no|number){{1,2}})?"
    rf"(?P<number>\d/[248]|\d*\.?\d+)(?P<unit>mm|[uμ]m?|microns?|in|inch|\")?"
    r"(?:clay)?(?P<after>(?:passing|wash|retained)?)"
)

# Words that change nothing, as `spelled_out` writes them.
FILLER = (
    r"of dry (weight|mass)|of|the|(?<!\d )in|values?|results?|tests?|lab|laboratory|measured"
    r"|atterberg( limits?)?|limits|sieves?|mesh|llpl"
    r"|gradation|grading|analysis|hydrometer|astm|aashto|bs \d+|d \d{3,4}|t \d{2,3}|tex \d{3} e|approx"
    r"|natural|raw( soil)?|untreated|undisturbed|by (dry )?(weight|mass)"
)
BELOW_GROUND = re.compile(
    r"(?<![a-z])(?:bgs|bgl|bls|below[ _](?:the |existing )?(?:ground|grade|surface)(?: surface| level)?)\b",
    re.IGNORECASE,
)
# Alone, each of these names a result; among other words it seldom does.
COMMON_WORDS = ("fine", "water", "moist", "liquid", "plastic")
GROUP_TITLE = re.compile(
    r"((soil|sample|index|physical|classification|plasticity|consistency|properties|data|summary|particle|grain|size"
    r"|distribution|swell(?= data)|location|identification|information|and|&) ?)+"
)
LOOKALIKES = {
    "borehole": r"boring|borehole",
    "limits": r"atterberg",
    "liquid_limit": r"liquid ?lim|\bll\b",
    "plastic_limit": r"plastic ?lim|\bpl\b",
    "plasticity_index": r"plasticity|\bpi\b",
    "percent_passing_200": r"\b200\b|fines",
    "percent_finer_2um": r"clay",
    "water_content": r"moisture|water ?content",
    "cec": r"\bcec|cation ?ex",
    "shrink_swell_index": r"\biss\b|shrink\W*swell index",
    "swell_pressure": r"swell(ing)? ?press",
    "swell_percent": r"swell|heave",
    "expansion_index": r"expansion",
    "suction_pf": r"suction|\bpf\b",
    "percent_passing": r"passing|retained",
}
# Tests on compacted soil, which are never read.
COMPACTION = r"compact\w*|proctor|optimum|\bmax\w*|\bcbr\b|bearing ratio|\br value"
CONTRADICTIONS = {
    r"retained|\bret\b": ("percent_passing", "percent_passing_200", "percent_finer_2um"),
    rf"{COMPACTION}|final|remou?lded": OF_NATURAL_STATE,
    r"\b(treated|stabili[sz]ed|lime|cement|oven dried|after)\b": RESULTS,
}
