//! Typed indices, so that a road's number cannot be used as a depot's.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $crate::model::ids::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

id!(
    /// A depot. Depots are sorted by name.
    DepotId
);
id!(
    /// A maintenance method. Methods are sorted by name.
    MethodId
);
id!(
    /// A priority class. Classes are sorted from the most urgent.
    PriorityId
);

id!(
    /// A truck of the fleet, or several that share a row.
    TruckId
);
id!(
    /// The trucks that the solver cannot tell apart.
    KindId
);
id!(
    /// A junction or other end of a road in the contracted network.
    VertexId
);
id!(
    /// A road of the contracted network.
    RoadId
);
id!(
    /// One direction of a road.
    ArcId
);

impl RoadId {
    pub fn forward(self) -> ArcId {
        ArcId(2 * self.0)
    }

    pub fn arcs(self) -> [ArcId; 2] {
        [self.forward(), self.forward().reversed()]
    }
}

impl ArcId {
    pub fn road(self) -> RoadId {
        RoadId(self.0 / 2)
    }

    pub fn is_forward(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// 0 along the road and 1 against it.
    pub fn direction(self) -> usize {
        self.0 as usize % 2
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A vector that only its own kind of id can index.
#[derive(Clone, Debug, PartialEq)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<fn(I)>);

impl<I: Id, T> IdVec<I, T> {
    pub fn filled(value: T, len: usize) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    pub fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::new(self.0.len() - 1)
    }

    /// Grows to a length, if it is shorter.
    #[inline]
    pub fn extend_to(&mut self, len: usize, value: T)
    where
        T: Clone,
    {
        if self.0.len() < len {
            self.0.resize(len, value);
        }
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.ids().zip(&self.0)
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<V: IntoIterator<Item = T>>(values: V) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}
