//! Faults that users of other routers have reported, each with its right result.
