import datetime as dt
import doctest
import pickle
import threading
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest

import chmed


def daily(*doses):
    return {"po": {"t": 1, "ds": list(doses)}, "unit": "ml"}


def test_the_examples_in_the_docs():
    flags = doctest.NORMALIZE_WHITESPACE
    page = Path("docs/python.md").read_text(encoding="utf-8").replace("\n```", "\n\n```")
    runner = doctest.DocTestRunner(optionflags=flags)
    result = runner.run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    assert (result.failed, result.attempted > 10) == (0, True)
    assert doctest.testmod(chmed) == (0, 2)


def test_amounts_keep_every_digit():
    plan = chmed.read(daily(Decimal("0.1"), 0, Decimal("0.2"), 0))
    [line] = plan.supply(dt.date(2026, 3, 2), days=3, stock=Decimal("0.35")).items
    assert (line.max, line.runs_out) == (Decimal("0.9"), dt.date(2026, 3, 3))
    assert plan.convert("chmed23a").document["po"]["ds"][0] == Decimal("0.1")
    assert type(chmed.read(daily(1, 0, 0, 0)).schedule().intakes[0].amount) is Decimal


def test_a_refusal_carries_its_findings_to_another_process():
    with pytest.raises(chmed.Unreadable) as raised:
        chmed.parse("½ Tbl. früh 💊", "de")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.word, copy.span, copy.findings[0].code) == ("💊", (12, 13), "not-understood")


@pytest.mark.parametrize(
    "call",
    [
        lambda plan: plan.sentences("xx"),
        lambda plan: plan.sentences(style="terse"),
        lambda plan: plan.schedule(days=0),
        lambda plan: plan.schedule("03/02/2026"),
        lambda plan: plan.schedule(zone="Mars"),
        lambda plan: plan.convert("chmed16a", spelling="xml"),
        lambda plan: plan.supply(days=7, pack_size=0),
        lambda plan: plan.supply(days=7, stock={"Nothing": 3}),
        lambda plan: plan.supply(days=7, stock=float("nan")),
        lambda _: chmed.parse_many([], "xx"),
    ],
)
def test_a_wrong_option_is_refused(call):
    with pytest.raises(chmed.WrongOption):
        call(chmed.read(daily(1, 0, 0, 0)))


def test_a_picture_and_a_list_of_products():
    picture = chmed.read(Path("fixtures/plan.json")).qr_code().value
    plan = chmed.read(picture, products=chmed.Products(Path("fixtures/products.csv")))
    assert plan.describe().items[0].medicament == "Metformin Muster 850 mg"
    assert '"Vreni"' in chmed.decode(picture).value


def test_a_batch_keeps_its_order_and_its_gaps():
    texts = [f"{number} mg daily" for number in range(1, 9001)] + ["1 mg daily", None, float("nan"), ""]
    frame = pd.DataFrame(chmed.parse_many(pd.Series(texts, dtype=object), "en", jobs=2))
    assert list(frame.per_day_max[:9001]) == [*range(1, 9001), 1]
    assert not frame.understood[9001:].any()
    assert frame.error[9001:].notna().all()
    assert not chmed.parse_many(["1 mg daily \ud800"], "en")[0]["understood"]


def test_other_threads_run_during_a_batch():
    texts = [f"{number} mg daily".encode() for number in range(1, 20_000)]
    options = '{"typed": true, "lang": "en", "start": "2026-03-02"}'
    has_begun, turns = threading.Event(), 0

    def work():
        has_begun.set()
        chmed._native.parse_many(texts, options)

    worker = threading.Thread(target=work)
    worker.start()
    has_begun.wait()
    while worker.is_alive():
        worker.join(0.001)
        turns += 1
    # With the lock held, this thread would get a turn only before the call and after it.
    assert turns > 10
