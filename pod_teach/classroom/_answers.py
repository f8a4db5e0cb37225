"""Move a student's own cells into a fresh copy of the assignment.

Nothing else of theirs is run. So deleting, editing, moving or tagging a test cell has no effect.
"""

import copy
from collections import defaultdict
from typing import Any

import nbformat

from .masters import grade_id, has_role


def with_answers(released: Any, submitted: Any) -> Any:
    """`released` with the submitted answers, and any added code cells where they stood."""
    ours = {grade_id(cell): cell for cell in released.cells if grade_id(cell)}
    given = {cell.source.strip() for cell in released.cells if not grade_id(cell)}
    answers: dict[str | None, str] = {}
    added: dict[str | None, list[Any]] = defaultdict(list)
    after = None
    for number, cell in enumerate(submitted.cells):
        name = grade_id(cell) or str(cell.get("id"))  # some editors drop metadata but keep ids
        if name in ours and not has_role(ours[name], "solution"):
            after = name
        elif name in ours and name not in answers:
            answers[name], after = cell.source, name
        elif cell.cell_type == "code" and cell.source.strip() not in given:
            added[after].append(nbformat.v4.new_code_cell(cell.source, id=f"added-{number}"))
    if not answers:
        raise ValueError("it has none of this assignment's answer cells. Is it another assignment?")
    notebook = copy.deepcopy(released)
    cells = added[None]
    for cell in notebook.cells:
        if has_role(cell, "solution"):
            cell.source = answers.get(grade_id(cell), "")
        cells += [cell, *(added[grade_id(cell)] if grade_id(cell) else [])]
    notebook.cells = cells
    return notebook
