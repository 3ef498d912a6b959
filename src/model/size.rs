//! How large a vehicle is, and how large a road lets it be.

use super::units::Tonnes;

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

    pub fn is_weight(self) -> bool {
        matches!(self, Self::Weight | Self::AxleLoad)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct VehicleSize([f32; Dimension::ALL.len()]);

impl VehicleSize {
    /// In place of a weight or a size: the truck passes every limit of that kind.
    pub const ANY: f64 = 0.0;
    /// A two-axle lorry, for a truck whose size nobody states.
    pub const USUAL: Self = Self([18.0, Self::ANY as f32, 3.4, 2.55, Self::ANY as f32]);

    /// A truck weighs no less than its load.
    pub fn laden(mut self, load: Option<Tonnes>) -> Self {
        let weight = f64::from(self.0[Dimension::Weight as usize]);
        if let Some(load) = load.filter(|_| weight != Self::ANY) {
            self.set(Dimension::Weight, weight.max(load.0));
        }
        self
    }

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
