"""Exports as various ERP and MES systems, and planners, write them."""

# ruff: noqa: E501, RUF001
import pytest

from scheduling.shop.reading import read_shop

ORDERS = "Order,Product,Quantity\nA1,Gate,10\nA2,Gate,4"
TWO_STEPS = {"W1": "Saw 35 Mill 50"}


@pytest.mark.parametrize("heading", [
    "Minutes per piece", "Duration per piece (min)", "Time (min per piece)", "Processing time (per piece, min)",
    "min_per_unit", "Unit duration (min)", "Run Rate (Min/Unit)", "Piece rate (min)", "Zeit pro Stück (min)",
    "Czas na sztukę [min]", "Parça başı süre (dk)", "每件工时(分钟)", "1個あたりの加工時間(分)", "개당 가공시간(분)",
])  # fmt: skip
def test_a_heading_that_says_per_piece_leaves_no_doubt(folder, routes, heading):
    path = folder(orders=ORDERS, routings=f'Product,Step,Machine,"{heading}"\nGate,1,Saw,2')
    assert routes(path, strict=True) == {"A1": "Saw 20", "A2": "Saw 8"}


@pytest.mark.parametrize("header", [
    "Work Order #,Make Qty,Operation Sequence,Manufacturing Work Center,Setup Time (Min),Run Min/Pc",
    "JobHead.JobNum,JobHead.ProdQty,JobOper.OprSeq,JobOper.WorkCenter,JobOper.SetupMinutes,Run Min/Pc",
    "Nº OF,Cant. a fabricar,Nº Fase,Centro Trabajo,T. Preparación (min),T. Unitario (min)",
    "N. Commessa,Q.tà,N. Fase,Macchina,T. attrezzaggio (min),T. ciclo (min)",
    "Nº da OP,Quant.,Sequência,Recurso,Setup (min),Tempo Padrão (min/pç)",
    "ｵｰﾀﾞｰNo,指示数,工順,ﾜｰｸｾﾝﾀｰ,段取時間(分),加工時間(分/個)",
    "製令單號,數量,製程序號,機台編號,准备时间(分鐘),單件工時(分鐘)",
    "Order,Qty,Op,Work,Setup,Run time\nnumber,,no,center,(min),(min/pc)",
    "Order,Qty,Op,Machine,Setup,Time per piece\n,pcs,,,min,min",
    "Order,Qty,Op,Machine,Setup,Time per piece\nOrder,Qty,Op,Machine,min,min",
])  # fmt: skip
def test_headings_that_are_short_qualified_or_on_two_rows(text_file, routes, header):
    text = f"{header}\nW1,10,10,Saw,15,2\nW1,10,20,Mill,20,3"
    assert routes(text_file(text), strict=True) == TWO_STEPS


@pytest.mark.parametrize("text", [
    "No,작업지시번호,품목코드,공정순번,설비코드,시간\n1,W1,A,1,Saw,35\n2,W1,A,2,Mill,50",
    "No.,Part,Op,Machine,Time\n1,W1,10,Saw,35\n2,W1,20,Mill,50",
    "Task ID,Product,Machine,Time\n1,W1,Saw,35\n2,W1,Mill,50",
    "Order,Op,Machine,Time\nW1,10,Saw,35\n,20,Mill,50\nW1 Total,,,85\nGesamtsumme,,,85",
    "Job,Saw,Mill\nW1,35,50\nAverage,35,50",
    "Order,Machine,Duration\nW1,Saw,PT35M\nW1,Mill,49 min 60 s",
    "Order,Qty,Machine,Run time per 100 pcs (min)\nW1,500,Saw,7\nW1,500,Mill,10",
    "Order,Qty,Machine,Cases per minute\nW1,350,Saw,10\nW1,350,Mill,7",
    "Order,Machine,Minutes,Wait Time,Move Time\nW1,Saw,35,0,0\nW1,Mill,50,0,0",
    'Job,Machine Sequence,Times\nW1,"Saw, Mill","35, 50"',
    "Job,Machine,Duration\nW1,Saw > Mill,35 > 50",
    "Job,Machine,Minutes,Active\nW1,Saw,35,Y\nW1,Mill,50,Y",
])  # fmt: skip
def test_other_ways_to_write_two_steps(text_file, routes, text):
    assert routes(text_file(text), strict=True) == TWO_STEPS


def test_a_column_of_units_with_a_code(text_file, routes, warnings):
    text = "Order,Machine,Duration,UoM\nA,Saw,2,HUR\nA,Mill,30,MIN"
    assert routes(text_file(text), strict=True) == {"A": "Saw 120 Mill 30"}
    assert '"ZZ"' in warnings(text_file(text.replace("HUR", "ZZ")))


@pytest.mark.parametrize("text", ["Job,Op,Machines,Times\nA,1,M1;M2,5;7\nA,2,M3,1", 'Job,Op,Machines\nA,2,M3(1)\nA,1,"M1(5), M2(7)"'])  # fmt: skip
def test_a_steps_machines_with_their_own_times(text_file, text):
    steps = read_shop(text_file(text), strict=True).steps
    assert [step.operation.durations for step in steps] == [{"M1": 5, "M2": 7}, {"M3": 1}]


@pytest.mark.parametrize(("text", "options"), [
    ("job,Mix,min wait,max wait,Cast,max wait,Pack\nP,5,1,4,3,2,2", {}),
    ("job,Mix,Cast,Pack,Max wait after Cast,Max wait after Mix,Min wait after Mix\nP,5,3,2,2,4,1", {}),
    ("job,Mix,a,b,Cast,c,Pack\nP,5,1,4,3,2,2", {"columns": {"min lag": "a", "max lag": ["b", "c"]}}),
])  # fmt: skip
def test_waits_within_a_matrix_hold_after_their_machines(text_file, routes, text, options):
    found = routes(text_file(text), strict=True, **options)
    assert found == {"P": "Mix 5 <1..4> Cast 3 <0..2> Pack 2"}


@pytest.mark.parametrize(("sheets", "meant"), [
    ({"minutes_per_piece": "Product,Cutting,Welding\nGate,2,5"}, {"A1": "Cutting 20 Welding 50", "A2": "Cutting 8 Welding 20"}),
    ({"orders": "order_id,product_id,qty\nA1,77.0,10.0", "routings": "product_id,step,machine,min_per_unit\n77,1.0,Saw,2.0"}, {"A1": "Saw 20"}),
    ({"orders": "Order,Line,Item,Qty\nS,1,Gate,1\nS,2,Rail,2", "routings": "Item,Machine,Min per piece\nGate,Saw,2\nRail,Saw,3"}, {"S Gate": "Saw 2", "S Rail": "Saw 6"}),
    ({"routings": "Item,Machine,Min per piece\nGate,Saw,2", "shifts": "Shift,Machine,Days,Start,End\nEarly,,Mon-Fri,6:00,14:00", "settings": "start,2026-03-02"}, {"A1": "Saw 20", "A2": "Saw 8"}),
])  # fmt: skip
def test_tables_that_need_no_warning(folder, routes, sheets, meant):
    assert routes(folder(**{"orders": ORDERS} | sheets), strict=True) == meant


@pytest.mark.parametrize(("sheets", "message"), [
    ({"a": "Werkbon,Product,Machine,Minutes\nX1,Gate,Saw,5\nX1,Gate,Mill,7\nX2,Gate,Saw,6"}, '"Werkbon" may name its orders'),
    ({"a": "Werkbon,Product,Op,Machine,Minutes\nX1,Gate,10,Saw,5\nX2,Gate,10,Laser,9"}, '"Werkbon" may name its orders'),
    ({"a": "Job,Operation,Machine,Minutes\nA,O1_2,Mill,7\nA,O1_1,Saw,5"}, "not of their codes"),
    ({"a": "Job,Machine,Minutes,Active\nA,Saw,5,Y\nB,Saw,7,N"}, 'rows that are "N" count like any'),
    ({"a": "Job,Machine,Minutes,Deleted\nA,Saw,5,\nB,Saw,7,X"}, 'rows that are "X" count like any'),
    ({"a": "Job,Machine,Minutes,System Status\nA,Saw,5,REL PRT\nB,Saw,7,DLT REL"}, '"DLT REL" count like any'),
    ({"a": "Item,Version,Op,Machine,Minutes\nGate,1,10,Saw,2\nGate,2,10,Laser,1"}, 'several values of "Version"'),
    ({"orders": "Order,Minutes\nA,40\nB,30", "presses": "Press\nP1\nP2"}, "presses.csv: it was left out"),
    ({"a": "job,Mix,max wait,Cast,Pack\nP,5,4,3,2"}, "holds after each step"),
    ({"a": "job,max wait,Mix,max wait,Cast\nP,5,4,3,2"}, "not the one max lag after a machine"),
    ({"a": 'job,machines,durations\nA,"[0, 1]","[3, 4]"'}, "taken for a route"),
    ({"a": 'Order,Qty,Machine,Cycle (s)\nW1,"1,200",Press,6'}, '"1,200" was taken as 1200'),
    ({"a": "Job,Machine,Minutes,Due\nA,Saw,5,3/3/2026 12:00:00 AM\nB,Saw,2,3/14/2026 12:00:00 AM"}, "its day's beginning"),
])  # fmt: skip
def test_what_could_be_another_shop_is_warned_of(folder, warnings, sheets, message):
    assert message in warnings(folder(**sheets))


def test_routings_with_an_unknown_time_are_blamed_and_not_the_orders(folder, refusal):
    path = folder(orders=ORDERS, routings="Product,Step,Machine,Stuktijd\nGate,1,Saw,2")
    assert 'routings.csv, cell A1: there is no "duration" column' in refusal(path)
