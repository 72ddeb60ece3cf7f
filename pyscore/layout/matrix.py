"""Affine transforms of the plane, with y down."""

from __future__ import annotations

from typing import NamedTuple


class Matrix(NamedTuple):
    """Takes (x, y) to (a x + c y + e, b x + d y + f), in the order that Qt and SVG use."""

    a: float = 1.0
    b: float = 0.0
    c: float = 0.0
    d: float = 1.0
    e: float = 0.0
    f: float = 0.0

    def __matmul__(self, inner: Matrix) -> Matrix:
        """The transform that applies `inner` first."""
        a, b, c, d, e, f = self
        ia, ib, ic, id_, ie, if_ = inner
        return Matrix(
            a * ia + c * ib,
            b * ia + d * ib,
            a * ic + c * id_,
            b * ic + d * id_,
            a * ie + c * if_ + e,
            b * ie + d * if_ + f,
        )

    def apply(self, x: float, y: float) -> tuple[float, float]:
        return self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f

    def inverse(self) -> Matrix | None:
        a, b, c, d, e, f = self
        area = a * d - b * c
        if abs(area) < 1e-12:
            return None
        return Matrix(
            d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area
        )


IDENTITY = Matrix()


def translation(x: float, y: float) -> Matrix:
    return Matrix(e=x, f=y)


def scaling(x: float, y: float) -> Matrix:
    return Matrix(a=x, d=y)
