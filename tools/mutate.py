"""Mutation testing: python tools/mutate.py [kernel] [argument] [verify]

Fails unless the mutants that survive checker_killers are exactly those that equivalent_mutants.txt
gives an argument for. Each mutant runs in a forked child with limits on time and memory.
"""

import ast
import copy
import os
import resource
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

Killers = Sequence[Callable[[ModuleType], object]]
HERE = Path(__file__).resolve().parent
ORDERINGS: list[Any] = [ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq]
OPERATORS: dict[Any, list[Any]] = {
    ast.FloorDiv: [ast.Mult, ast.Mod],
    ast.Add: [ast.Sub, ast.Mult],
    ast.Sub: [ast.Add, ast.Mult],
    ast.Mult: [ast.Add, ast.FloorDiv],
    ast.Mod: [ast.FloorDiv, ast.BitAnd],
    ast.Pow: [ast.Mult],
    ast.LShift: [ast.RShift, ast.Mult],
    ast.RShift: [ast.LShift, ast.FloorDiv],
    ast.BitAnd: [ast.BitOr, ast.BitXor],
}
NOT_NUMBERS = {"reduce", "tick", "points", "rs", "bit", "hypothesis", "failure", "_"}
NOT_NUMBERS |= {"term", "raised", "bits", "ladder", "middles", "statement", "transcript"}


def changed(node: ast.AST, **fields: object) -> ast.AST:
    """A copy of the node with these fields replaced."""
    node = copy.copy(node)
    vars(node).update(fields)
    return node


def replacements(node: ast.AST, variables: list[str]) -> Iterator[ast.AST]:
    """What may stand in the place of one node."""
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield from (ast.Constant(node.value + step) for step in (1, -1))
    elif isinstance(node, ast.Constant) and node.value == "1":
        yield ast.Constant("0")
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in variables:
        yield from (changed(node, id=other) for other in variables if other != node.id)
    elif isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.BinOp):
        yield from (changed(node, op=op()) for op in OPERATORS[type(node.op)])
        yield from (node.left, node.right)
    elif isinstance(node, ast.BoolOp):
        yield changed(node, op=ast.Or() if isinstance(node.op, ast.And) else ast.And())
        yield from node.values
    elif isinstance(node, ast.Compare):
        yield from (ast.Constant(True), ast.Constant(False))
        for i, old in enumerate(node.ops):
            for op in ORDERINGS if type(old) in ORDERINGS else [ast.In, ast.NotIn]:
                if not isinstance(old, op):
                    yield changed(node, ops=[*node.ops[:i], op(), *node.ops[i + 1 :]])
        if len(node.ops) == 2:
            yield ast.Compare(node.left, node.ops[:1], node.comparators[:1])
            yield ast.Compare(node.comparators[0], node.ops[1:], node.comparators[1:])
    elif isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        if node.func.id == "all":
            yield changed(node, func=ast.Name("any", ast.Load()))
        elif node.func.id == "range":
            for op in ast.Add, ast.Sub:
                yield changed(node, args=[ast.BinOp(node.args[0], op(), ast.Constant(1))])
            yield changed(node, args=[ast.Constant(1), *node.args])
        elif node.func.id in ("reduce", "isqrt", "gcd"):
            yield node.args[0]
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if isinstance(node, ast.stmt) and not is_docstring:
        yield ast.Pass()


def slots(parent: ast.AST, statement: Any = None) -> Iterator[tuple[Any, Any, Any]]:
    """Each place below a node: its holder, its key there, and the statement around it."""
    for name, value in ast.iter_fields(parent):
        if name in ("annotation", "returns"):
            continue
        holder: Any = value if isinstance(value, list) else vars(parent)
        keys = range(len(value)) if isinstance(value, list) else [name]
        for key in keys:
            if isinstance(node := holder[key], ast.AST):
                around = (holder, key) if isinstance(node, ast.stmt) else statement
                yield holder, key, around
                yield from slots(node, around)


def heading(statement: Any) -> str:
    """The first line of a statement, without the message of a require."""
    if ast.unparse(statement).startswith("require("):
        return f"require({ast.unparse(statement.value.args[0])})"
    return ast.unparse(statement).split("\n")[0]


def mutants(tree: ast.Module) -> Iterator[tuple[str, ast.FunctionDef]]:
    """A name for each mutant, and its function, which is restored when the next is asked for."""
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        nodes = list(ast.walk(function))
        names = {node.arg for node in nodes if isinstance(node, ast.arg)}
        names |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        for holder, key, around in list(slots(function)):
            if around is None:
                continue
            (block, i), node = around, holder[key]
            before = heading(block[i])
            for replacement in list(replacements(node, sorted(names - NOT_NUMBERS))):
                holder[key] = replacement
                after = heading(block[i])
                yield (
                    f"{function.name}: " + (f"no {before}" if after == "pass" else after),
                    function,
                )
            holder[key] = node


def fate(module: ModuleType, function: ast.FunctionDef, killers: Killers, seconds: float) -> str:
    """Whether the module, with this function in it, survives the killers within the CPU seconds."""
    if not (child := os.fork()):
        try:
            os.closerange(1, 3)  # for GMP's last words
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (1 << 29, 1 << 29))
            signal.setitimer(signal.ITIMER_PROF, seconds)
            exec(ast.unparse(function), vars(module))
            for killer in killers:
                killer(module)
            os._exit(0)
        finally:
            os._exit(1)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return {0: "survived", 1: "failed a test"}.get(code, "ran out of time or memory")


def survivors_of(name: str, module: ModuleType, killers: Killers) -> set[str]:
    """Tries every mutant of the module, prints the counts, and returns the survivors' names."""
    tree, started = ast.parse(Path(str(module.__file__)).read_text()), time.process_time()
    for killer in killers:
        killer(module)
    seconds = 0.2 + 5 * (time.process_time() - started)
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        if fate(module, function, killers, seconds) != "survived":
            sys.exit(f"{function.name} fails unchanged, so no kill would mean anything")
    fates: Counter[str] = Counter()
    survivors = set()
    for mutant, function in mutants(tree):
        fates[result := fate(module, function, killers, seconds)] += 1
        if result == "survived":
            survivors.add(f"{name}.{mutant}")
    counts = ", ".join(f"{n} {what}" for what, n in fates.items())
    print(f"{name}.py: {fates.total()} mutants: {counts}", flush=True)
    return survivors


def main() -> None:
    """Mutates the modules named, or all, and exits with 1 unless the survivors are as listed."""
    sys.path.insert(0, str(HERE.parent / "tests" / "support"))
    tests = import_module("checker_killers")
    names = sys.argv[1:] or list(tests.KILLERS)
    survivors: set[str] = set()
    for name in names:
        survivors |= survivors_of(name, tests.load(name), tests.KILLERS[name])
    rows = (HERE / "equivalent_mutants.txt").read_text().splitlines()
    listed = {row for row in rows if row.partition(".")[0] in names}
    for name in sorted(survivors - listed):
        print(f"survives, and is not listed: {name}")
    for name in sorted(listed - survivors):
        print(f"is listed, and does not survive: {name}")
    sys.exit(survivors != listed)


if __name__ == "__main__":
    main()
