"""Habits of hand calculation that go wrong where values carry their units."""

import ast
from collections.abc import Mapping

from ..calculation.formula import Formula

# Divisors that turn one unit into another. Dividing a speed by 30 or 60 turns rpm into turns a second.
_CONVERSIONS = (1e3, 1e6, 25.4, 3600)
_SPEED_CONVERSIONS = (30, 60)


def turns(node: ast.expr, powers: Mapping[str, float]) -> float:
    """The power to which a formula holds a speed that is still in turns. `powers` gives that of each symbol."""
    match node:
        case ast.Name(id=name):
            return powers.get(name, 0)
        case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as operator, right=right):
            sign = 1 if isinstance(operator, ast.Mult) else -1
            return 0 if _has_pi(node) else turns(left, powers) + sign * turns(right, powers)
        case ast.BinOp(left=left, op=ast.Pow(), right=ast.Constant(value=int() | float() as exponent)):
            return turns(left, powers) * exponent
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            return turns(argument, powers) / 2
    terms = (child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr))
    return max((turns(term, powers) for term in terms), default=0)


def _has_pi(node: ast.expr) -> bool:
    """Whether pi is a factor of this product, and nothing else in it is squared: in pi*d**2*n**2 it is the area's."""
    factors = _factors(node)
    is_squared = any(isinstance(each, ast.BinOp) and isinstance(each.op, ast.Pow) for each in factors)
    pis = [each for each in factors if any(isinstance(n, ast.Name) and n.id == "pi" for n in ast.walk(each))]
    return any(not is_squared or not isinstance(each, ast.Name) for each in pis)


def _factors(node: ast.expr) -> list[ast.expr]:
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        return _factors(node.left) + _factors(node.right)
    return [node]


def conversion(formula: Formula, units: Mapping[str, str]) -> float | None:
    """A number that scales the result down as a change of unit would, where the symbols have units."""
    read = {units[name] for name in formula.symbols} - {""}
    divisors = (*_CONVERSIONS, *(_SPEED_CONVERSIONS if "Hz" in read else ())) if read else ()
    for node in ast.walk(formula.tree):
        if not isinstance(node, ast.BinOp):
            continue
        if isinstance(node.op, ast.Div) and (found := _among(_factors(node.right), divisors)):
            return found
        if isinstance(node.op, ast.Mult) and read and (found := _among([node.left, node.right], (1e-3, 1e-6))):
            return found
    return None


def _among(nodes: list[ast.expr], numbers: tuple[float, ...]) -> float | None:
    constants = [node.value for node in nodes if isinstance(node, ast.Constant)]
    return next((number for number in numbers if number in constants), None)
