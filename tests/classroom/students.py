"""Made-up submissions."""

import copy
import re
from functools import cache

import nbformat

from pod_teach.classroom.masters import find_masters, grade_id, has_role, read_master
from pod_teach.course import notebooks

ASSIGNMENTS = list(find_masters())


@cache
def master(name):
    return read_master(find_masters()[name])


def untouched(name):
    return nbformat.read(notebooks() / "assignments" / f"{name}.ipynb", 4)


def cell(notebook, name):
    return next(cell for cell in notebook.cells if grade_id(cell) == name)


def solved(name, change=lambda source: source, **answers):
    """The model solution, with `change` made to each answer and some answers replaced."""
    notebook = copy.deepcopy(untouched(name))
    for each in notebook.cells:
        if has_role(each, "solution"):
            source = re.sub(
                r".*### (BEGIN|END) SOLUTION.*\n?", "", cell(master(name), grade_id(each)).source
            )
            each.source = answers.get(grade_id(each), change(source))
    return notebook


def secrets(name):
    """The lines of solutions, rubrics and hidden tests that are not also in the open."""
    text = "\n".join(each.source for each in master(name).cells)
    region = r"### BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)### END"
    hidden = re.findall(region, text, re.DOTALL)
    public = re.sub(region, "", text, flags=re.DOTALL)
    lines = {line.strip() for part in hidden for line in part.splitlines()}
    return {line for line in lines if len(line) > 25 and line not in public}
