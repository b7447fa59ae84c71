//! Graphs from edge lists and GML.
