"""Tables as papers print them, in LaTeX, in Markdown and on a workbook's sheets."""
