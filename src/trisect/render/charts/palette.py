"""The colours of the charts and the report, from Okabe and Ito's set for colour-blind readers."""

FOR = "#0072b2"
AGAINST = "#d55e00"
NEUTRAL = "#c9c9c9"
INK = "#1f2328"
SERIES = (FOR, AGAINST, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", INK)
# Blue and vermilion mean for and against on the same page, so groups take them last.
GROUPS = ("#009e73", "#cc79a7", "#e69f00", "#56b4e9", INK, FOR, AGAINST)
