//! Shor's r-algorithm: subgradient ascent in a space that is stretched along each change of the
//! subgradient, so that it stops zigzagging across the ridges of the function.

/// By how much the space is stretched along each change of the subgradient.
const STRETCH: f64 = 3.0;
/// The step length grows in a long line search, and shrinks after one of a single step.
const GROWTH: f64 = 1.2;
const SHRINKAGE: f64 = 0.95;
/// The steps in one direction after which the step length grows.
const STEPS_PER_GROWTH: u32 = 3;
const MOST_STEPS_IN_A_DIRECTION: u32 = 30;

#[derive(Clone)]
pub(super) struct Shor {
    /// Where the next subgradient is to be taken.
    pub(super) point: Vec<f64>,
    /// The map from the stretched space to the true one, by columns.
    metric: Vec<f64>,
    step_length: f64,
    line: Option<Line>,
}

/// A search along one direction.
#[derive(Clone)]
struct Line {
    direction: Vec<f64>,
    /// The subgradient that it began with, in the stretched space.
    subgradient: Vec<f64>,
    steps: u32,
}

impl Shor {
    /// `spread` says about how far each coordinate of `point` is from the best.
    pub(super) fn new(point: Vec<f64>, spread: f64) -> Self {
        let size = point.len();
        let mut metric = vec![0.0; size * size];
        for index in 0..size {
            metric[index * size + index] = spread;
        }
        Self { point, metric, step_length: 1.0, line: None }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.metric[..])
    }

    /// Goes on from `point`, on a function that has changed.
    pub(super) fn move_to(&mut self, point: &[f64]) {
        self.point.copy_from_slice(point);
        self.line = None;
    }

    /// Sets the step length so that a step along `subgradient` would gain `gain`, were the function linear.
    pub(super) fn aim_at(&mut self, gain: f64, subgradient: &[f64]) {
        let stretched = self.stretched(subgradient);
        let steepness = dot(&stretched, &stretched).sqrt();
        if steepness > 0.0 {
            self.step_length = gain / steepness;
        }
    }

    /// Forgets part of the stretching, so that the ascent can leave the ridges that it has learnt.
    pub(super) fn relax(&mut self, share: f64) {
        let size = self.point.len();
        let norm = (dot(&self.metric, &self.metric) / size as f64).sqrt();
        // The symmetric factor is not at hand, so the product is formed and factored again.
        let mut product = vec![0.0; size * size];
        for column in self.metric.chunks(size) {
            for (row, &value) in product.chunks_mut(size).zip(column) {
                add_scaled(row, value / (norm * norm), column);
            }
        }
        for index in 0..size {
            product[index * size + index] += share * share;
        }
        self.metric = cholesky(product, size);
        self.step_length *= norm;
        self.line = None;
    }

    /// Takes a step, given the subgradient at the present point. Returns false if that is 0.
    #[inline(always)]
    pub(super) fn step(&mut self, subgradient: &[f64]) -> bool {
        let goes_on = |line: &Line| {
            line.steps < MOST_STEPS_IN_A_DIRECTION && dot(&line.direction, subgradient) > 0.0
        };
        let mut line = match self.line.take() {
            Some(line) if goes_on(&line) => line,
            ended => match self.next_line(ended, subgradient) {
                Some(line) => line,
                None => return false,
            },
        };
        line.steps += 1;
        if line.steps % STEPS_PER_GROWTH == 0 {
            self.step_length *= GROWTH;
        }
        add_scaled(&mut self.point, self.step_length, &line.direction);
        self.line = Some(line);
        true
    }

    #[inline(always)]
    fn next_line(&mut self, ended: Option<Line>, subgradient: &[f64]) -> Option<Line> {
        let mut subgradient = self.stretched(subgradient);
        if let Some(Line { subgradient: mut change, steps, .. }) = ended {
            if steps == 1 {
                self.step_length *= SHRINKAGE;
            }
            add_scaled(&mut change, -1.0, &subgradient);
            if let Some(axis) = unit(change) {
                let shrinking = 1.0 / STRETCH - 1.0;
                let image = self.unstretched(&axis);
                for (column, &along) in self.metric.chunks_mut(axis.len()).zip(&axis) {
                    add_scaled(column, shrinking * along, &image);
                }
                let along = dot(&subgradient, &axis);
                add_scaled(&mut subgradient, shrinking * along, &axis);
            }
        }
        let direction = self.unstretched(&unit(subgradient.clone())?);
        Some(Line { direction, subgradient, steps: 0 })
    }

    #[inline(always)]
    fn stretched(&self, subgradient: &[f64]) -> Vec<f64> {
        let mut stretched = Vec::with_capacity(subgradient.len());
        for column in self.metric.chunks(subgradient.len()) {
            stretched.push(dot(column, subgradient));
        }
        stretched
    }

    #[inline(always)]
    fn unstretched(&self, vector: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; vector.len()];
        for (column, &along) in self.metric.chunks(vector.len()).zip(vector) {
            add_scaled(&mut image, along, column);
        }
        image
    }
}

/// The lower triangular factor of a positive definite matrix, by columns.
fn cholesky(mut matrix: Vec<f64>, size: usize) -> Vec<f64> {
    for index in 0..size {
        let (done, rest) = matrix.split_at_mut((index + 1) * size);
        let column = &mut done[index * size..];
        let pivot = column[index].max(f64::MIN_POSITIVE).sqrt();
        column[..index].fill(0.0);
        column.iter_mut().for_each(|value| *value /= pivot);
        for (later, &along) in rest.chunks_mut(size).zip(&column[index + 1..]) {
            add_scaled(later, -along, column);
        }
    }
    matrix
}

/// Adds in eight fixed columns, so that every vector path rounds alike.
#[inline(always)]
pub(super) fn dot(one: &[f64], other: &[f64]) -> f64 {
    let (chunks, rest) = one.as_chunks::<8>();
    let (other_chunks, other_rest) = other.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (chunk, other_chunk) in chunks.iter().zip(other_chunks) {
        for lane in 0..8 {
            sums[lane] += chunk[lane] * other_chunk[lane];
        }
    }
    let rest: f64 = rest.iter().zip(other_rest).map(|(one, other)| one * other).sum();
    sums.iter().sum::<f64>() + rest
}

#[inline(always)]
pub(super) fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    for (sum, value) in sum.iter_mut().zip(vector) {
        *sum += factor * value;
    }
}

#[inline(always)]
fn unit(mut vector: Vec<f64>) -> Option<Vec<f64>> {
    let length = dot(&vector, &vector).sqrt();
    vector.iter_mut().for_each(|value| *value /= length);
    length.is_normal().then_some(vector)
}
