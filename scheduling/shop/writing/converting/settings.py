"""The Settings sheet."""

from scheduling.shop.model import Shop
from scheduling.shop.writing.converting.values import Listing, Row, length


def settings(shop: Shop) -> Listing:
    values = {
        "unit": shop.unit,
        "start": shop.start,
        "objective": shop.objective,
        "permutation": "yes" if shop.permutation else "no",
        "timing": shop.timing != "safe" and shop.timing,
        "changeover time": shop.changeover_time != "clock" and shop.changeover_time,
        "time zone": shop.time_zone,
        "pausing": shop.pausing != "sparing" and shop.pausing,
    }
    rows: list[Row] = [{"setting": name, "value": value} for name, value in values.items() if value]
    for name, time in ("shortest piece", shop.shortest_piece), ("resolution", shop.resolution):
        if time is not None:
            rows.append({"setting": name, "value": length(time, shop)})
    return Listing("Settings", rows)
