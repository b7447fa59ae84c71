//! What all threads of a tree read.

use crate::domain::Domain;
use crate::model::Model;
use crate::pool::Pool;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub model: &'a Model,
    pub root: &'a Domain,
    pub pool: &'a Pool<'a>,
}
