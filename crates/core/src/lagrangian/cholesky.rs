//! Solving a symmetric, positive definite system, with the same roundings on every processor.

/// Sums in a fixed order that vectorises.
#[inline(always)]
fn dot(one: &[f64], other: &[f64]) -> f64 {
    let (ones, rest) = one.as_chunks::<8>();
    let (others, other_rest) = other.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (one, other) in ones.iter().zip(others) {
        (0..8).for_each(|lane| sums[lane] += one[lane] * other[lane]);
    }
    rest.iter().zip(other_rest).fold(sums.iter().sum(), |sum, (one, other)| sum + one * other)
}

/// Turns `vector` into the solution. Only the lower triangle of `matrix`, whose rows are `stride`
/// apart, is read, and it is overwritten.
#[inline(always)]
pub(super) fn solve(matrix: &mut [f64], stride: usize, vector: &mut [f64]) {
    for index in 0..vector.len() {
        let (earlier, row) = matrix.split_at_mut(index * stride);
        for column in 0..index {
            let other = &earlier[column * stride..];
            row[column] = (row[column] - dot(&row[..column], &other[..column])) / other[column];
        }
        // Rounding may leave a pivot at or below 0.
        row[index] =
            (row[index] - dot(&row[..index], &row[..index])).max(1e-13 * row[index].abs()).sqrt();
        vector[index] = (vector[index] - dot(&row[..index], &vector[..index])) / row[index];
    }
    for index in (0..vector.len()).rev() {
        let row = &matrix[index * stride..];
        vector[index] /= row[index];
        let solved = vector[index];
        vector[..index].iter_mut().zip(row).for_each(|(entry, factor)| *entry -= factor * solved);
    }
}
