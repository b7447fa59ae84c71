//! Competitive location: the files of Legault and Frejinger, and of Chen, Zhang, Wang, Gelareh and Dai (2024).

use anyhow::Result;
use hyp_core::{ProblemBuilder, Ratio};

use crate::suites::forms::{captured, count, links, most, run, squared_distance};
use crate::suites::sources::{Numbers, Sources};

const CAPTURE: &str = "https://github.com/robinlegault/CBCFLP";
const GRAVITY: &str = "https://github.com/Yanru-Wang/CFLPLCR";

/// The problem that `hyp locate --capture` reads, with each pull given as a multiple of the competitor's.
pub fn capture(sources: &Sources, name: &str, beta: f64, alpha: f64) -> Result<ProblemBuilder> {
    let file = if name.starts_with("cap") { format!("{name}_001.data") } else { format!("{name}.data") };
    sources.read(CAPTURE, &file, |text| {
        let mut numbers = Numbers::new(text);
        let [customers, sites, _competitors] = [numbers.size()?, numbers.size()?, numbers.size()?];
        let (demands, rival, values) =
            (numbers.row(customers)?, numbers.row(customers)?, numbers.rows(sites, customers)?);
        let customer = |at: usize| {
            let pulls: Vec<_> = values.iter().map(|site| (beta * (site[at] - alpha * rival[at])).exp()).collect();
            captured(0, &pulls, 1.0).with_weight(demands[at])
        };
        Ok(most(sites, (0..customers).map(customer)))
    })
}

/// A market whose pulls fall with the square of the distance, and whose sites all cost the same.
pub struct Gravity {
    sites: usize,
    cost: f64,
    customers: Vec<Customer>,
}

struct Customer {
    demand: f64,
    pulls: Vec<f64>,
    /// The strongest first.
    rivals: Vec<f64>,
}

impl Gravity {
    /// The files of one size differ only in how many sites a customer considers, so the first serves for all.
    pub fn read(sources: &Sources, customers: &str, sites: &str) -> Result<Self> {
        sources.read(GRAVITY, &format!("{customers}-{sites}-1.txt"), |text| {
            let mut numbers = Numbers::new(text);
            let (customers, sites, rivals, cost) = (numbers.size()?, numbers.size()?, numbers.size()?, numbers.one()?);
            let (homes, own, rivals) = (numbers.rows(customers, 5)?, numbers.rows(sites, 2)?, numbers.rows(rivals, 2)?);
            let customer = |row: &Vec<f64>| {
                let pull = |place: &Vec<f64>| squared_distance([row[1], row[2]], [place[0], place[1]]).recip();
                let mut rivals: Vec<_> = rivals.iter().map(pull).collect();
                rivals.sort_by(|first, second| second.total_cmp(first));
                Customer { demand: row[0], pulls: own.iter().map(pull).collect(), rivals }
            };
            Ok(Self { sites, cost, customers: homes.iter().map(customer).collect() })
        })
    }

    /// Huff's rule: every customer considers every open site.
    pub fn huff(&self) -> ProblemBuilder {
        let customer = |own: &Customer| captured(0, &own.pulls, own.rivals.iter().sum()).with_weight(own.demand);
        most(self.sites, self.customers.iter().map(customer).chain([self.costs()]))
    }

    /// A customer considers so many sites of each firm. After the sites, each customer has a variable for each of them.
    pub fn limited(&self, considered: usize) -> ProblemBuilder {
        let problem = most(self.sites * (1 + self.customers.len()), [self.costs()]);
        (1..).zip(&self.customers).fold(problem, |problem, (number, customer)| {
            let (first, rivals) = (number * self.sites, customer.rivals.iter().take(considered).sum::<f64>());
            let pulls: Vec<_> = customer.pulls.iter().map(|pull| pull / rivals).collect();
            problem
                .ratio(captured(first, &pulls, 1.0).with_weight(customer.demand))
                .constraint(count(first..first + self.sites).at_most(considered as f64))
                .constraints(links(first, self.sites))
        })
    }

    fn costs(&self) -> Ratio {
        Ratio::linear(run(0.0, 0, &vec![-self.cost; self.sites]))
    }
}
