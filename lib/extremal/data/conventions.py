"""What the agencies' files mean by special values, where the file itself does not say."""

import math
import re
from dataclasses import dataclass

GAP = math.nan


@dataclass(frozen=True)
class Convention:
    """In a file with headings that match all of ``sign``, these ``columns`` have special ``codes``.

    The patterns are separated by spaces, and ignore case.
    """

    agency: str
    sign: str
    columns: str
    codes: str
    meaning: float = GAP


BUOY = "YY|YYYY MM DD hh WSPD|WVHT|SPD|WDIR|WD"
SUMMARY_OF_DAY = "MXSPD WDSP FRSHTT"
CONVENTIONS = [
    # NOAA's National Data Buoy Center, "Measurement Descriptions and Units": a field of nines.
    Convention("NDBC", BUOY, "WSPD|SPD|GST|GSP|WVHT|DPD|APD|VIS|PTDY|TIDE", "99"),
    Convention("NDBC", BUOY, "WDIR|WD|DIR|GDR|MWD|ATMP|WTMP|DEWP", "999"),
    Convention("NDBC", BUOY, "PRES|BARO?", "9999"),
    # NOAA's Global Summary of the Day, in its readme.
    Convention("GSOD", SUMMARY_OF_DAY, "TEMP|DEWP|SLP|STP|MAX|MIN", "9999.9"),
    Convention("GSOD", SUMMARY_OF_DAY, "VISIB|WDSP|MXSPD|GUST|SNDP", "999.9"),
    Convention("GSOD", SUMMARY_OF_DAY, "PRCP", "99.99"),
    # The real-time codes of the US Geological Survey. Parameter 00060 is the discharge.
    Convention("USGS", "agency_cd site_no", ".*", "Ssn Ice Pr Rat Nd Eqp Fld Dis Bkw Mnt"),
    Convention("USGS", "agency_cd site_no", ".*00060.*", "Dry Zfl", 0),
    # The Deutscher Wetterdienst's descriptions of its formats.
    Convention("DWD", "STATIONS_ID MESS_DATUM.*", ".*", "-999"),
    # The legend of the Dutch KNMI: under 0.05 mm of rain, or 0.05 hours of sun.
    Convention("KNMI", "STN YYYYMMDD", "RH|RHX|SQ", "-1", 0),
    # A trace of rain or snow, as weather services write it.
    Convention("Weather", "", ".*(?:rain|precip|prcp|snow|ppt).*", "T Tr Trace", 0),
]
SPEAKS_OF_GAPS = re.compile(r"missing|no.?data|fill.?value|fehlwert|ontbrekend", re.IGNORECASE)
CODE = re.compile(
    r"(?<![\w.-])(?:-9{2,}(?:\.\d+)?|-?\d?9{3,}(?:\.9+|\.0+)?|99\.9+"
    r"|(?<=[=:] )-\d+|(?<=[=:])-\d+|(?<= is )-\d+)"
    r"(?![\w-]|\.\d| ?%)"
)


def _matches(pattern: str, name: str) -> bool:
    return bool(re.fullmatch(pattern, name, re.IGNORECASE))


def declared_codes(lines: list[str]) -> list[float]:
    """The numbers that the text around a table seems to give for missing values."""
    declared = [line for line in lines if SPEAKS_OF_GAPS.search(line)]
    return sorted(
        {float(code) for line in declared for code in CODE.findall(line)}, key=abs, reverse=True
    )


def special_values(names: list[str], column: int) -> dict[str, float]:
    """The codes that this column may hold, in lower case, with what each stands for."""
    values: dict[str, float] = {}
    for rule in CONVENTIONS:
        signed = all(any(_matches(part, name) for name in names) for part in rule.sign.split())
        if signed and _matches(rule.columns, names[column]):
            values |= dict.fromkeys(rule.codes.casefold().split(), rule.meaning)
    return values
