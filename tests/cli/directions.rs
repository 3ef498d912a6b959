//! The directions on the sheets, as the driver sees the road.
