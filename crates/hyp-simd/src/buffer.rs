//! Storage for rows of vectors.

use aligned_vec::{AVec, CACHELINE_ALIGN};

/// Floats that start on a cache line. Keep one for reuse: glibc cannot hand a freed one out again at the same size, so one
/// for each node leaves a hole for each node.
#[derive(Clone, Debug)]
pub struct Buffer<T = f64>(AVec<T>);

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self(AVec::new(CACHELINE_ALIGN))
    }
}

impl<T: Copy + Default> Buffer<T> {
    pub fn zeros(length: usize) -> Self {
        Self::filled(length, T::default())
    }

    pub fn filled(length: usize, value: T) -> Self {
        let mut buffer = Self::default();
        buffer.0.resize(length, value);
        buffer
    }

    pub fn reset(&mut self, length: usize, value: T) {
        self.set_length(length);
        self.fill(value);
    }

    /// For a buffer that is about to be overwritten.
    pub fn set_length(&mut self, length: usize) {
        self.0.resize(length, T::default());
    }

    #[inline(always)]
    pub fn row(&self, index: usize, width: usize) -> &[T] {
        &self[index * width..][..width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize, width: usize) -> &mut [T] {
        &mut self[index * width..][..width]
    }
}

impl<T> std::ops::Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> std::ops::DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
