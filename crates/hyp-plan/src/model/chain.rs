//! The keys and tables of a range that several stores share.

use hyp::ProblemError;
use hyp_io::planning::{Frame, Rows};
use hyp_models::{Chain, Shelf, Store};
use serde_json::{Map, Value, json};

use super::{Results, flags, names, own_rows};

#[derive(Clone, Debug)]
pub(crate) struct Stores {
    pub chain: Chain,
    pub rows: Option<Rows>,
}

impl Stores {
    fn names(&self, products: &[usize]) -> Vec<String> {
        names(self.chain.assortment().problem(), products)
    }

    pub fn add_keys(&self, keys: &mut Map<String, Value>, selected: &[usize]) -> Result<(), ProblemError> {
        let entry = |(store, shelf): (&Store, Shelf)| {
            json!({
                "name": store.name(),
                "offered": self.names(&shelf.offered),
                "share": shelf.share,
                "revenue": shelf.revenue,
                "purchase_probabilities": shelf.purchase_probabilities,
            })
        };
        keys.insert("range".into(), json!(self.names(&self.chain.range(selected))));
        keys.insert(
            "stores".into(),
            self.chain.stores().iter().zip(self.chain.shelves(selected)?).map(entry).collect(),
        );
        Ok(())
    }

    pub fn tables(&self, selected: &[usize]) -> Result<Vec<(&'static str, Frame)>, ProblemError> {
        let (shelves, all) =
            (self.chain.shelves(selected)?, Vec::from_iter(0..self.chain.assortment().revenues().len()));
        let products = own_rows(self.rows.as_ref(), "product", self.names(&all).into_iter())
            .with("in_range", flags(all.len(), selected));
        let products = self
            .columns(&shelves, &all)
            .into_iter()
            .fold(products, |frame, (heading, cells)| frame.with(heading, cells));
        let stores = Frame::default()
            .with("store", self.chain.stores().iter().map(Store::name))
            .with("share", shelves.iter().map(|shelf| shelf.share))
            .with("products", shelves.iter().map(|shelf| shelf.offered.len()))
            .with("revenue", shelves.iter().map(|shelf| shelf.revenue));
        let pairs = || {
            shelves
                .iter()
                .zip(self.chain.stores())
                .flat_map(|(shelf, store)| shelf.offered.iter().map(move |&product| (store, shelf, product)))
        };
        let offers = Frame::default()
            .with("store", pairs().map(|(store, ..)| store.name()))
            .with("product", shelves.iter().flat_map(|shelf| self.names(&shelf.offered)))
            .with("purchase_probability", pairs().map(|(_, shelf, product)| shelf.purchase_probabilities[product]));
        Ok(vec![("products", products), ("stores", stores), ("shelves", offers)])
    }

    pub fn results(&self, selected: &[usize], products: &[usize]) -> Result<Results, ProblemError> {
        Ok(self.columns(&self.chain.shelves(selected)?, products))
    }

    fn columns(&self, shelves: &[Shelf], products: &[usize]) -> Results {
        let totals: Vec<_> = products.iter().map(|&product| Shelf::totals(shelves, product)).collect();
        let revenues = products.iter().map(|&product| self.chain.assortment().revenues()[product]);
        vec![
            ("stores", totals.iter().map(|total| total.0 as f64).collect()),
            ("purchase_probability", totals.iter().map(|total| total.1).collect()),
            ("expected_revenue", totals.iter().zip(revenues).map(|(total, revenue)| total.1 * revenue).collect()),
        ]
    }
}
