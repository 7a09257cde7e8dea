"""The parts from which rating_words.py builds wording, language by language.

An entry lists phrases, parted by semicolons or line ends. Chinese is written here in simplified
characters only. Wording that is the middle of some scales and a side of others is left out:
"undecided", "stimme teilweise zu", "moyennement d'accord".
"""

from typing import NamedTuple

# Each entry lists English, German, Dutch, French, Spanish and Chinese.
VOTES = {
    1: """+; yes; y; yea; aye; true
        ja; j; wahr
        waar
        oui; vrai
        sí; verdadero
        是""",
    0: """abstain; abstains; abstained; abstention
        enthaltung; enthalten
        onthouding; onthouden
        abstención
        弃权""",
    -1: """no; n; nay; false
        nein; falsch
        nee; neen; onwaar
        non; faux
        falso
        否""",
}
MIDDLE = """neutral; neither; neither nor
    weder noch; teils teils
    neutraal; geen van beide
    neutre; ni l'un ni l'autre
    neutro
    中立; 一般; 普通"""
MISSING_SIGNS = "?; NA; N/A; #N/A; <NA>; NaN; null; missing; NSP; NS/NC; DK; DK/NA; k.A.; n.v.t."


class Language(NamedTuple):
    """How one language words a scale."""

    degrees: dict[int, str]
    """The degree words, from 1 (slightly) to 6 (completely). 4 is for having none."""
    sides: dict[str, tuple[str, str]]
    """By family, the wording for and against. A degree goes at the *, or else on either side."""
    negation: str
    """Patterns that turn the wording for into wording against. A degree never follows the
    negation, since "not completely" takes no side."""
    negated_degrees: dict[int, str]
    """Patterns in which the negation has a degree of its own: "not at all"."""
    middles: str
    """Patterns for the middle point, between the two sides."""
    idioms: dict[tuple[str, int], str]
    """By family and signed degree, what the patterns do not give."""
    missing: str
    space: str = " "


_ENGLISH = Language(
    degrees={
        1: "slightly; a little; a bit; a little bit; mildly; weakly",
        2: "somewhat; tend to; rather; partly; partially; inclined to; lean; sort of; kind of",
        3: "moderately; mostly; fairly; quite; largely; mainly; generally; broadly",
        5: "strongly; very; very much; highly; a lot; strong",
        6: """completely; totally; extremely; entirely; fully; absolutely; definitely; wholly
            perfectly; very strongly""",
    },
    sides={
        "agree": ("agree; agrees", "disagree; disagrees"),
        "support": (
            "support; supports; supportive; favour; favor; in favour; in favor; for; pro",
            "oppose; opposes; opposed; unsupportive; against; con; contra",
        ),
        "favourable": (
            "favourable; favorable; favourably; favorably",
            "unfavourable; unfavorable; unfavourably; unfavorably",
        ),
        "approve": ("approve; approves", "disapprove; disapproves"),
        "satisfied": ("satisfied", "dissatisfied; unsatisfied"),
        "acceptable": ("acceptable", "unacceptable"),
    },
    negation="not {}; do not {}; don't {}; dont {}",
    # "Not at all satisfied" is left unknown: it starts a scale that has no side against.
    negated_degrees={2: "tend not to {}", 6: "do not {} at all; don't {} at all"},
    middles="neither {} nor {}; neither {} or {}",
    idioms={("agree", -6): "not at all agree; not agree at all; do not at all agree"},
    missing="""don't know; dont know; do not know; not sure; unsure; no opinion; no answer
        no response; not answered; not applicable; does not apply; doesn't apply; unfamiliar
        can't say; cannot say; can't choose; prefer not to say; prefer not to answer
        rather not say; decline to answer; never heard of; absent; not voting; did not vote
        didn't vote; didnt vote; not voted; did not answer; didn't answer; refused; skipped
        refused to answer; declined to answer; excused; not present; vacant; vacancy
        not in office; not a member; recused; not asked""",
)
_GERMAN = Language(
    degrees={
        1: "etwas; ein wenig; ein bisschen; leicht",
        2: "eher; tendenziell",
        3: "überwiegend; weitgehend; weitestgehend; größtenteils; ziemlich; im Großen und Ganzen",
        5: "stark; sehr; starke; entschieden",
        6: """voll; volle; voll und ganz; völlig; völlige; vollkommen; vollständig; absolut
            komplett; total; äußerst; ganz und gar; uneingeschränkt; sehr stark""",
    },
    sides={
        "agree": (
            "stimme * zu; trifft * zu; stimmt *; einverstanden; zutreffend; zustimmung",
            """stimme * nicht zu; trifft * nicht zu; stimmt * nicht; lehne * ab; unzutreffend
            ablehnung""",
        ),
        "support": (
            "dafür; befürworte *; unterstütze *",
            "dagegen; befürworte * nicht; unterstütze * nicht",
        ),
        "satisfied": ("zufrieden", "unzufrieden"),
        "acceptable": ("akzeptabel", "inakzeptabel"),
    },
    negation="nicht {}",
    negated_degrees={6: "gar nicht {}; überhaupt nicht {}"},
    middles="weder {} noch {}",
    idioms={
        ("agree", 6): "stimme ganz zu; trifft ganz zu; trifft genau zu; stimmt genau",
        ("agree", 0): """stimme weder zu noch lehne ab; stimme weder zu noch lehne ich ab
            stimme weder zu noch nicht zu; trifft weder zu noch nicht zu""",
        ("agree", -6): """stimme gar nicht zu; stimme überhaupt nicht zu; trifft gar nicht zu
            trifft überhaupt nicht zu; stimmt gar nicht; stimmt überhaupt nicht""",
    },
    missing="""weiß nicht; weiß ich nicht; weiß es nicht; keine Angabe; keine Meinung
        keine Antwort; kann ich nicht sagen; kann ich nicht beurteilen; abwesend
        entschuldigt; nicht abgestimmt; nicht teilgenommen; verweigert; vakant; unbesetzt""",
)
_DUTCH = Language(
    degrees={
        1: "beetje; een beetje; licht",
        2: "enigszins; eerder; deels; gedeeltelijk",
        3: "grotendeels; overwegend; redelijk; tamelijk",
        5: "zeer; sterk; erg; heel; heel erg",
        6: "helemaal; volledig; geheel; totaal; volkomen; absoluut; uiterst; volstrekt",
    },
    sides={
        "agree": ("eens; mee eens; akkoord", "oneens; mee oneens"),
        "support": ("voor", "tegen"),
        "favourable": ("gunstig", "ongunstig"),
        "approve": ("keur * goed", "keur * af"),
        "satisfied": ("tevreden", "ontevreden"),
        "acceptable": ("aanvaardbaar; acceptabel", "onaanvaardbaar; onacceptabel"),
    },
    negation="niet {}",
    negated_degrees={},
    middles="noch {} noch {}; {} noch {}; niet {} niet {}; niet {} en niet {}",
    idioms={},
    missing="""weet niet; weet ik niet; weet het niet; geen mening; geen antwoord
        niet van toepassing; wil niet zeggen; zeg ik liever niet; afwezig
        niet gestemd; vacature""",
)
_FRENCH = Language(
    degrees={
        1: "un peu; légèrement",
        2: "plutôt; partiellement; en partie",
        3: "assez; modérément; globalement; largement",
        5: "fortement; très",
        6: "tout à fait; entièrement; totalement; complètement; absolument; extrêmement",
    },
    sides={
        "agree": ("d'accord; en accord", "en désaccord"),
        "support": ("pour", "contre; opposé; opposée; opposé(e)"),
        "favourable": ("favorable", "défavorable"),
        "approve": ("approuve; j'approuve", "désapprouve"),
        "satisfied": (
            "satisfait; satisfaite; satisfait(e)",
            "insatisfait; insatisfaite; insatisfait(e)",
        ),
        "acceptable": ("acceptable", "inacceptable"),
    },
    negation="pas {}",
    negated_degrees={6: "pas du tout {}; pas {} du tout"},
    middles="ni {} ni {}",
    idioms={},
    missing="""ne sait pas; ne sais pas; sans opinion; sans avis; sans réponse; sans objet
        ne se prononce pas; ne me prononce pas; non concerné; préfère ne pas répondre
        absente; excusé; excusée; non votant; n'a pas voté; refus de répondre
        n'a pas pris part au vote; ne prend pas part au vote""",
)
_SPANISH = Language(
    degrees={
        1: "un poco; ligeramente; levemente",
        2: "algo; parcialmente; más bien; en parte",
        3: "bastante; moderadamente; mayormente; en gran medida",
        5: "muy; fuertemente; firmemente",
        6: "totalmente; completamente; absolutamente; extremadamente; plenamente",
    },
    sides={
        "agree": ("de acuerdo", "en desacuerdo"),
        "support": ("a favor", "en contra; me opongo"),
        "favourable": ("favorable", "desfavorable"),
        "approve": ("apruebo; aprueba", "desapruebo; desaprueba"),
        "satisfied": (
            "satisfecho; satisfecha; satisfecho/a",
            "insatisfecho; insatisfecha; insatisfecho/a",
        ),
        "acceptable": ("aceptable", "inaceptable"),
    },
    negation="no {}; no estoy {}",
    negated_degrees={6: "nada {}; para nada {}"},
    middles="ni {} ni {}",
    idioms={},
    missing="""no sé; no lo sé; no sabe; no contesta; no responde; sin opinión; sin respuesta
        no aplica; prefiero no responder; prefiero no contestar; ausente; no votó; vacante""",
)
_CHINESE = Language(
    degrees={
        1: "有点; 有点儿; 有一点; 稍微; 略微",
        2: "比较; 较; 有些; 基本; 部分; 还算; 倾向",
        3: "大致; 大体; 大部分; 相当",
        5: "非常; 很; 强烈; 十分; 坚决",
        6: "完全; 极; 极其; 极为; 极度; 绝对",
    },
    sides={
        "agree": ("同意; 认同; 赞同", "不同意"),
        "support": ("赞成; 支持", "反对"),
        "approve": ("认可", "不认可"),
        "satisfied": ("满意", "不满意; 不满"),
        "acceptable": ("可以接受; 可接受; 能接受", "无法接受"),
    },
    negation="不{}",
    negated_degrees={2: "不太{}; 不大{}", 6: "一点也不{}; 根本不{}"},
    middles="既不{}也不{}; 不{}也不{}; 既非{}也非{}",
    idioms={("agree", 0): "既不同意也不反对; 不同意也不反对; 既不赞同也不反对"},
    missing="""不知道; 不清楚; 不了解; 不适用; 无意见; 没意见; 没有意见; 拒答; 未作答; 缺席
        未投票; 空缺""",
    space="",
)
LANGUAGES = (_ENGLISH, _GERMAN, _DUTCH, _FRENCH, _SPANISH, _CHINESE)

SUBJECTS = """I am; I'm; I; ich bin; ich; ik ben het er; ik ben het; ik ben; ik; je suis; je
    estoy"""
"""What may stand before any wording: "I strongly agree"."""

TRADITIONAL = str.maketrans(
    "赞对弃权点儿较还倾体当强坚极为绝认满无适见没", "贊對棄權點兒較還傾體當強堅極為絕認滿無適見沒"
)
