"""The exports of an invented factory, on Monday and on Tuesday."""

CUSTOMER = "<b>Roe & Sons</b>"
MONDAY = {
    "orders.csv": f"""Order,Item,Qty,Due,Customer
G1,Gate,8,2026-03-03,{CUSTOMER}
G2,Gate,10,2026-03-06,Harbour Yard
R1,Rail,12,2026-03-02,Harbour Yard
R2,Rail,40,2026-03-07,Mill Farm
G3,Gate,12,2026-03-07,Mill Farm
""",
    "routings.csv": """Item,Op,Work centre,Run (min/pc)
Gate,10,Saw,10
Gate,20,Weld,30
Rail,10,Saw,5
Rail,20,Weld,10
Post,10,Saw,4
Post,20,Weld,6
""",
    "shifts.csv": "machine,days,from,to\n,Mon-Fri,08:00,16:00\n",
    "settings.csv": "setting,value\nstart,2026-03-02 08:00\nobjective,tardiness\n",
}
TUESDAY = MONDAY | {
    "orders.csv": f"""Order,Item,Qty,Due,Customer
G4,Gate,15,2026-03-07,Harbour Yard
G5,Gate,15,2026-03-07,Harbour Yard
G1,Gate,8,2026-03-03,{CUSTOMER}
G2,Gate,14,2026-03-06,Harbour Yard
R2,Rail,40,2026-03-07,Mill Farm
G3,Gate,12,2026-03-07,Mill Farm
""",
    "progress.csv": """Order,Op,Status,Qty done,Actual start
G1,10,done,,
G1,20,started,1,2026-03-03 08:30
G2,20,not started,,
R2,20,not started,,
G3,20,not started,,
""",
}


def written(folder, files):
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder
