import pytest

from proofs.results import Claim, Obligation, Status, all_of, fact

YES, NO = fact("yes", True, "seen"), fact("no", False, "seen", witness={"k": 4})
OPEN = Obligation("open", Status.UNDECIDED)


@pytest.mark.parametrize(
    ("parts", "status"),
    [([YES, YES], "proved"), ([YES, OPEN], "undecided"), ([OPEN, NO, YES], "refuted"), ([], "undecided")],
)
def test_a_whole_is_proved_only_if_it_has_parts_and_all_are(parts, status):
    assert all_of("whole", parts).status == status
    assert Claim("claim", "", tuple(parts)).status == status


@pytest.mark.parametrize("parts", [(), (YES, OPEN), (NO,)])
def test_proved_cannot_be_declared_without_grounds(parts):
    with pytest.raises(ValueError, match="cannot be proved"):
        Obligation("bluff", Status.PROVED, children=parts)


def test_json_has_the_witness_of_a_failure_and_other_evidence_on_request():
    whole = all_of("whole", [YES, NO])
    assert whole.json()["obligations"] == [
        {"name": "yes", "status": "proved"},
        {"name": "no", "status": "refuted", "witness": {"k": "4"}, "evidence": ["seen"]},
    ]
    assert whole.json(evidence=True)["obligations"][0]["evidence"] == ["seen"]
