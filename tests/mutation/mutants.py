"""Small faults in the code that works out money, and how one gets into a running process."""

import ast
import copy
import gc
from collections import defaultdict
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
FOLDERS = ("engine/rating", "engine/account", "bot/services/ledger")
FILES = sorted(file for folder in FOLDERS for file in (ROOT / folder).glob("*.py"))

_OPPOSITES = [
    (ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq), (ast.In, ast.NotIn),
    (ast.Is, ast.IsNot), (ast.Add, ast.Sub), (ast.Mult, ast.FloorDiv), (ast.And, ast.Or),
    ("min", "max"), ("any", "all"),
]  # fmt: skip
_SWAPS = dict(_OPPOSITES) | {second: first for first, second in _OPPOSITES}


class Mutant(NamedTuple):
    file: Path
    node: ast.AST
    replacement: str
    # The line on which the statement around the node begins.
    statement_line: int

    @property
    def place(self):
        return f"{self.file.relative_to(ROOT)}:{self.node.lineno}"

    def __str__(self):
        return f"{self.place}: {ast.unparse(self.node)}  ->  {self.replacement}"

    def source(self):
        """The file with the fault in it. Every line keeps its number."""
        node, lines = self.node, self.file.read_bytes().splitlines(keepends=True)
        head = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
        tail = lines[node.end_lineno - 1][node.end_col_offset :] + b"".join(
            lines[node.end_lineno :]
        )
        breaks = node.end_lineno - node.lineno
        if isinstance(node, ast.Expr):
            # The call stays unmade in the code, so that the function keeps its closure.
            return head + (f"0 and {ast.unparse(node)}" + "\n" * breaks).encode() + tail
        if isinstance(node, ast.stmt):
            return head + (self.replacement + "\n" * breaks).encode() + tail
        return head + ("(" + self.replacement + "\n" * breaks + ")").encode() + tail


def all_mutants():
    """Every mutant in the body of a function. Constants of modules and classes are left alone."""
    return [
        mutant
        for file in FILES
        for mutant in _mutants_in(file, ast.parse(file.read_bytes()), statement=None)
    ]


def _mutants_in(file, node, statement):
    if isinstance(node, ast.Assert | ast.JoinedStr | ast.pattern):
        return
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
        for child in node.body:
            yield from _mutants_in(file, child, child)
        return
    if statement:
        statement = node if isinstance(node, ast.stmt) else statement
        for variant in _variants(node):
            yield Mutant(file, node, ast.unparse(variant), statement.lineno)
    for child in ast.iter_child_nodes(node):
        if child is not getattr(node, "annotation", None):
            yield from _mutants_in(file, child, statement)


def _variants(node):
    def changed(**fields):
        other = copy.copy(node)
        vars(other).update(fields)
        return other

    match node:
        case ast.Compare(ops=ops):
            for n, op in enumerate(ops):
                yield changed(ops=[*ops[:n], _SWAPS[type(op)](), *ops[n + 1 :]])
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in _SWAPS:
            yield changed(op=_SWAPS[type(op)]())
        case ast.UnaryOp(op=ast.Not() | ast.USub(), operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + 1)
        case ast.Call(func=ast.Name(id=name)) if name in _SWAPS:
            yield changed(func=ast.Name(_SWAPS[name]))
        case ast.Expr(value=ast.Call()) | ast.Assign(targets=[ast.Attribute() | ast.Subscript()]):
            yield ast.Pass()


def by_hand(path, function, old, new):
    """The mutant that puts `new` for the expression in a function that reads `old`."""
    for parent in ast.walk(ast.parse((ROOT / path).read_bytes())):
        if isinstance(parent, ast.FunctionDef) and parent.name == function:
            for node in ast.walk(parent):
                if isinstance(node, ast.expr) and ast.unparse(node) == old:
                    return Mutant(ROOT / path, node, new, node.lineno)
    raise SystemExit(f"{function} in {path} has no {old!r}; update KNOWN in tests/mutation.")


def live_functions():
    """The functions of FILES that exist in this process, by their file."""
    found, names = defaultdict(list), {str(file) for file in FILES}
    for each in gc.get_objects():
        if type(each) is FunctionType and each.__code__.co_filename in names:
            found[Path(each.__code__.co_filename)].append(each)
    return found


def apply(mutant, functions):
    """Give the file's functions their mutated code. Nothing is written, and nothing imported."""
    codes = defaultdict(list)
    for code in _codes_in(compile(mutant.source(), str(mutant.file), "exec")):
        codes[code.co_qualname, code.co_firstlineno].append(code)
    for function in functions[mutant.file]:
        old = function.__code__
        if len(new := codes[old.co_qualname, old.co_firstlineno]) == 1:
            function.__code__ = new[0]


def _codes_in(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes_in(constant)
