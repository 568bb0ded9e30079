//! Points, boxes and curves, in pixels, with y downward.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    /// `hypot` may differ among machines, and the square root does not.
    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// A quarter turn, so that what points right then points up.
    pub fn turned(self) -> Point {
        point(self.y, -self.x)
    }

    pub fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn toward(self, other: Point, share: f64) -> Point {
        self + (other - self) * share
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub centre: Point,
    /// Half of the width and of the height.
    pub half: Point,
}

impl Rect {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Rect {
        let (mut low, mut high) = (point(f64::MAX, f64::MAX), point(f64::MIN, f64::MIN));
        for p in points {
            low = point(low.x.min(p.x), low.y.min(p.y));
            high = point(high.x.max(p.x), high.y.max(p.y));
        }
        if low.x > high.x {
            Rect::default()
        } else {
            Rect { centre: low.toward(high, 0.5), half: (high - low) * 0.5 }
        }
    }

    pub fn corners(self) -> [Point; 2] {
        [self.centre - self.half, self.centre + self.half]
    }

    pub fn grown(self, margin: f64) -> Rect {
        Rect { half: self.half + point(margin, margin), ..self }
    }

    pub fn holds(self, p: Point) -> bool {
        self.meets(Rect { centre: p, half: Point::default() })
    }

    pub fn meets(self, other: Rect) -> bool {
        let apart = other.centre - self.centre;
        apart.x.abs() < self.half.x + other.half.x && apart.y.abs() < self.half.y + other.half.y
    }
}

/// A box, or the ellipse within it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outline {
    pub rect: Rect,
    pub is_round: bool,
}

impl Outline {
    pub fn holds(self, p: Point) -> bool {
        let (apart, half) = (p - self.rect.centre, self.rect.half);
        self.rect.holds(p)
            && (!self.is_round || point(apart.x / half.x, apart.y / half.y).length() < 1.0)
    }

    pub fn grown(self, margin: f64) -> Outline {
        Outline { rect: self.rect.grown(margin), ..self }
    }
}

/// Whether two segments cross.
pub(crate) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let parts = |a: Point, b: Point, c: Point, d: Point| {
        ((b - a).cross(c - a) > 0.0) != ((b - a).cross(d - a) > 0.0)
    };
    parts(a, b, c, d) && parts(c, d, a, b)
}

/// A cubic Bézier curve.
pub(crate) type Piece = [Point; 4];

/// The parts before and after this share of it, by de Casteljau's construction.
fn split([a, b, c, d]: Piece, share: f64) -> [Piece; 2] {
    let [ab, bc, cd] = [a.toward(b, share), b.toward(c, share), c.toward(d, share)];
    let [abc, bcd] = [ab.toward(bc, share), bc.toward(cd, share)];
    let middle = abc.toward(bcd, share);
    [[a, ab, abc, middle], [middle, bcd, cd, d]]
}

/// Pieces end to end. Never empty.
#[derive(Clone, Debug)]
pub(crate) struct Curve(pub Vec<Piece>);

impl Curve {
    pub fn line(from: Point, to: Point) -> Curve {
        Curve(vec![[from, from.toward(to, 1.0 / 3.0), from.toward(to, 2.0 / 3.0), to]])
    }

    /// Smooth, and level wherever it turns from up to down.
    pub fn through(points: &[Point]) -> Curve {
        if let &[from, to] = points {
            return Curve::line(from, to);
        }
        let direction = |at: usize| {
            let [before, after] = [points[at] - points[at - 1], points[at + 1] - points[at]];
            let sum = before + after;
            if before.y * after.y <= 0.0 { point(sum.x, 0.0).unit() } else { sum.unit() }
        };
        let mut pieces = Vec::new();
        for at in 0..points.len() - 1 {
            let (from, to) = (points[at], points[at + 1]);
            // A handle that is long for its width would swing out.
            let reach = ((to - from).length() / 3.0).min((to.x - from.x).abs() * 0.6);
            let leaving = (at > 0).then(|| from + direction(at) * reach);
            let arriving = (at + 2 < points.len()).then(|| to - direction(at + 1) * reach);
            let first = leaving.unwrap_or_else(|| from.toward(arriving.unwrap_or(to), 0.5));
            pieces.push([from, first, arriving.unwrap_or_else(|| to.toward(first, 0.5)), to]);
        }
        Curve(pieces)
    }

    /// Level at each point, so that it keeps between each two in both directions.
    pub fn in_steps(points: &[Point]) -> Curve {
        let piece = |pair: &[Point]| {
            let middle = (pair[0].x + pair[1].x) / 2.0;
            [pair[0], point(middle, pair[0].y), point(middle, pair[1].y), pair[1]]
        };
        Curve(points.windows(2).map(piece).collect())
    }

    pub fn reversed(self) -> Curve {
        Curve(self.0.into_iter().rev().map(|[a, b, c, d]| [d, c, b, a]).collect())
    }

    /// From where it leaves the outline that it begins in.
    pub fn outside(mut self, outline: Outline) -> Curve {
        while self.0.len() > 1 && outline.holds(self.0[0][3]) {
            self.0.remove(0);
        }
        let (mut inside, mut beyond) = (0.0, 1.0);
        for _ in 0..16 {
            let share = (inside + beyond) / 2.0;
            if outline.holds(split(self.0[0], share)[0][3]) {
                inside = share
            } else {
                beyond = share
            }
        }
        self.0[0] = split(self.0[0], beyond)[1];
        self
    }

    pub fn end(&self) -> Point {
        self.0[self.0.len() - 1][3]
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.0[0][0], self.end()]
    }

    /// Straight lines that follow it well enough to find its crossings.
    pub fn segments(&self) -> Vec<[Point; 2]> {
        self.samples(20.0).windows(2).map(|pair| [pair[0], pair[1]]).collect()
    }

    /// Points along it, about this far apart.
    pub fn samples(&self, step: f64) -> Vec<Point> {
        let mut points = vec![self.0[0][0]];
        for &piece in &self.0 {
            let length: f64 = piece.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
            let count = (length / step).ceil().max(1.0) as usize;
            points.extend((1..=count).map(|index| split(piece, index as f64 / count as f64)[0][3]));
        }
        points
    }
}
