//! The best tree that reverses each choice of an optimum.
