"""Two habits that made the source hard to read, and that no linter catches."""

import ast
from collections import Counter
from pathlib import Path

import quotacli

NODES = [
    (path.name, node)
    for path in Path(quotacli.__file__).parent.rglob("*.py")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
]


def test_each_public_class_has_a_name_of_its_own():
    names = Counter(node.name for _, node in NODES if isinstance(node, ast.ClassDef))
    assert [name for name, times in names.items() if times > 1 and name[0] != "_"] == []


def test_no_list_is_multiplied_by_a_condition():
    conditions = (ast.Compare, ast.BoolOp, ast.UnaryOp)
    assert [
        f"{file}:{node.lineno}"
        for file, node in NODES
        if isinstance(node, ast.BinOp)
        and isinstance(node.op, ast.Mult)
        and isinstance(node.left, ast.List)
        and (
            isinstance(node.right, conditions)
            or ast.unparse(node.right).startswith(("is_", "bool("))
        )
    ] == []
