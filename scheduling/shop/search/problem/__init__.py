"""The shop as the search sees it: tasks, modes, links, calendars and goals, by index."""
