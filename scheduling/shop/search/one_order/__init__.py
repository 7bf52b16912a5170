"""The search over job orders, for shops in which all machines keep one."""

from scheduling.shop.search.one_order.choosing import order_jobs, suits_one_order

__all__ = ["order_jobs", "suits_one_order"]
