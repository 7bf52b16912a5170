"""The statuses that ERP systems write, as progress."""

from functools import lru_cache

from scheduling.sheets.words import NO, YES
from scheduling.shop.model.progress import DONE, INTERRUPTED, NOT_STARTED, STATUSES
from scheduling.shop.reading.vocabulary import words_of

_WORDS = {status: words_of(status) for status in STATUSES}
_ENDED = words_of("finished")


@lru_cache(maxsize=1024)
def status_named(text: str, is_flag: bool = False) -> str | None:
    """None if it is not known. In a column such as "Done", which `is_flag`, no says nothing.

    Some systems number their statuses, as in "90-Closed", or list several codes: "CNF PRT REL".
    """
    if is_flag and (text in YES or text in NO):
        return DONE if text in YES else ""
    codes = text.split()
    are_codes = text.isupper() and all(len(code) < 5 for code in codes)
    texts = [text.lstrip("0123456789"), *(codes if are_codes else ())]
    named = [status for status, words in _WORDS.items() if any(each in words for each in texts)]
    if named == [NOT_STARTED] and are_codes and any(code in _ENDED for code in codes):
        return None  # such as an order that was released, and then deleted
    return INTERRUPTED if INTERRUPTED in named else next(iter(named), None)


def is_flag_heading(heading: str) -> bool:
    return heading in _WORDS[DONE]


def tells_of_work(status: str | None) -> bool:
    return status not in (None, "", NOT_STARTED)
