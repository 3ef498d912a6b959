//! How large a vehicle is, and how large a road lets it be.

/// Weights are in tonnes, and the others in metres.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Weight,
    AxleLoad,
    Height,
    Width,
    Length,
}

impl Dimension {
    pub const ALL: [Self; 5] = [Self::Weight, Self::AxleLoad, Self::Height, Self::Width, Self::Length];
}

/// A dimension that is not stated is zero, which every road admits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct VehicleSize([f32; Dimension::ALL.len()]);

impl VehicleSize {
    pub fn set(&mut self, dimension: Dimension, value: f64) {
        self.0[dimension as usize] = value as f32;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits([f32; Dimension::ALL.len()]);

impl Limits {
    pub const NONE: Self = Self([f32::INFINITY; Dimension::ALL.len()]);

    pub fn get(self, dimension: Dimension) -> f64 {
        self.0[dimension as usize].into()
    }

    pub fn lower_to(&mut self, dimension: Dimension, limit: f64) {
        let own = &mut self.0[dimension as usize];
        *own = own.min(limit as f32);
    }

    pub fn admit(self, size: VehicleSize) -> bool {
        // Limits in feet or pounds come to metres and tonnes with rounding errors.
        const ROUNDING: f32 = 1e-4;
        self.0.iter().zip(size.0).all(|(limit, own)| own <= limit + ROUNDING)
    }
}
