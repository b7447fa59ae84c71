//! Planners' tables: products, segments, customers and sites.
