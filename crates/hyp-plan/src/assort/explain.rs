//! What an assortment sells, and what changes from today's.

use hyp::Choice;
use hyp_models::{Assortment, Sales};
use hyp_report::Listing;
use hyp_report::number::{self, amounts_up_to, counted, share};
use hyp_table::Frame;
use serde_json::{Value, json};

use crate::Error;
use crate::evaluation::{Compared, Evaluation, Found, Rows, Words, bars};
use crate::model::{Explain, Posed};

pub(super) const WORDS: Words = Words {
    noun: "product",
    sought: "assortment",
    own: "Revenue per customer",
    key: "revenue",
    share: "Customers who buy",
    count: "Products offered",
};

/// The products that are named as taking a cut one's buyers: in its row, and in JSON and tables.
const MOST_SHOWN: usize = 3;
const MOST_TAKERS: usize = 200;

/// What the table of products adds to a model.
#[derive(Clone, Default)]
pub(crate) struct Offer {
    pub rows: Option<Rows>,
    pub current: Option<Vec<usize>>,
    pub is_current_from_sales: bool,
    /// With candidate prices, there are fewer products than rows.
    pub products: Option<usize>,
}

/// Each a heading, and one number per product.
pub(super) type Results<'a> = &'a [(&'a str, Vec<f64>)];

impl Offer {
    pub(super) fn of_assortment(self, model: Assortment) -> Posed {
        let posed = Posed::of(
            model.problem(),
            WORDS,
            model.limits(),
            Some(model.measures()),
            Shelf { model: model.clone(), offer: self },
        );
        Posed { wants_what_if: true, ..posed }
    }

    /// With no decision, the saved table has its header alone.
    pub fn without_decision(&self, mut out: Evaluation, headings: &[&str]) -> Evaluation {
        out.rows = Rows::written(&self.rows, &[]).map(|frame| frame.with_keys(headings, &[]));
        out
    }

    fn action(current: &[usize], offered: &[usize], product: usize) -> &'static str {
        match [current, offered].map(|own| own.binary_search(&product).is_ok()) {
            [true, true] => "keep",
            [true, false] => "cut",
            [false, true] => "add",
            [false, false] => "leave out",
        }
    }

    /// The table of all products, whose column `flag` marks the `offered` ones, and the rows to save.
    pub(super) fn add_tables(
        &self,
        out: &mut Evaluation,
        posed: &Posed,
        (flag, offered): (&str, &[usize]),
        results: Results<'_>,
    ) {
        let all = Vec::from_iter(0..posed.leading);
        let completed = |frame: Frame, products: &[usize]| {
            let actions =
                self.current.iter().map(|current| products.iter().map(|&own| Self::action(current, offered, own)));
            let frame = actions.fold(frame, |frame, actions| frame.with("action", actions));
            results
                .iter()
                .fold(frame, |frame, (heading, values)| frame.with(*heading, products.iter().map(|&own| values[own])))
        };
        let frame = Rows::frame(&self.rows, "product", all.iter().map(|&own| posed.name(own)));
        out.table(
            "products",
            completed(frame.with(flag, all.iter().map(|own| offered.binary_search(own).is_ok())), &all),
        );
        let saved = if self.current.is_some() { &all } else { offered };
        out.rows = Rows::written(&self.rows, saved).map(|frame| completed(frame, saved));
    }

    /// The keys and the tables of one store's assortment, and its sales. `earned` heads what each product brings.
    pub fn add_sales(
        &self,
        out: &mut Evaluation,
        posed: &Posed,
        (model, offered): (&Assortment, &[usize]),
        earned: &str,
    ) -> Result<Sales, Error> {
        let sales = model.sales(offered)?;
        let bought = sales.purchase_probabilities();
        let earnings = bought.iter().zip(model.revenues()).map(|(share, revenue)| share * revenue + 0.0).collect();
        self.add_tables(
            out,
            posed,
            ("offered", offered),
            &[("purchase_probability", bought.to_vec()), (earned, earnings)],
        );
        let segments = Frame::default()
            .with(
                "segment",
                model
                    .segments()
                    .iter()
                    .enumerate()
                    .map(|(index, own)| own.name().map_or_else(|| index.to_string(), Into::into)),
            )
            .with("share", model.segments().iter().map(hyp::Ratio::weight))
            .with("no_purchase_share", sales.no_purchase_shares().iter().copied())
            .with("revenue", sales.segment_revenues().iter().copied());
        out.table("segments", segments);
        out.key("purchase_probabilities", bought);
        out.key("no_purchase_shares", sales.no_purchase_shares());
        Ok(sales)
    }

    /// The cuts and the additions.
    pub(super) fn changes(&self, offered: &[usize]) -> Option<[Vec<usize>; 2]> {
        let lacking = |these: &[usize], those: &[usize]| {
            these.iter().copied().filter(|own| those.binary_search(own).is_err()).collect()
        };
        self.current.as_ref().map(|current| [lacking(current, offered), lacking(offered, current)])
    }
}

struct Shelf {
    model: Assortment,
    offer: Offer,
}

impl Explain for Shelf {
    fn explain(&self, posed: &Posed, found: &mut Found) -> Result<Evaluation, Error> {
        let mut out = Evaluation::default();
        let products = counted(self.offer.products.unwrap_or(posed.leading), "product");
        out.document.subject = format!("Assortment · {products}, {}", counted(self.model.segments().len(), "segment"));
        let Some(choice) = found.outcome.best.choice() else {
            return Ok(self.offer.without_decision(out, &["purchase_probability", "expected_revenue"]));
        };
        let (model, mut offered) = (&self.model.in_worst_scenario(choice.selected()), choice.selected().to_vec());
        let sales = self.offer.add_sales(&mut out, posed, (model, &offered), "expected_revenue")?;
        let (bought, revenues, amount) =
            (sales.purchase_probabilities(), model.revenues(), amounts_up_to(sales.revenue()));
        let earned = |product: usize| bought[product] * revenues[product];
        offered.sort_by(|&one, &other| earned(other).total_cmp(&earned(one)));
        (out.document.headline, out.document.chosen) =
            (format!("Offer {} of {products}", number::count(offered.len())), posed.names(&offered));
        out.figure(WORDS.own, amount(sales.revenue()));
        out.figure(WORDS.share, share(bought.iter().sum()));
        let price = amounts_up_to(offered.iter().map(|&product| 100.0 * revenues[product].abs()).fold(0.0, f64::max));
        let rows =
            offered.iter().map(|&own| [posed.name(own), price(revenues[own]), share(bought[own]), amount(earned(own))]);
        out.list(Listing::new(
            "Products to offer",
            &["Product", "Revenue per sale", "Purchase probability", WORDS.own],
            1,
            rows,
        ));
        self.add_changes(&mut out, posed, model, choice, &sales)?;
        let rows = model.segments().iter().enumerate().map(|(index, own)| {
            let name = own.name().map_or_else(|| format!("segment {index}"), str::to_owned);
            [
                name,
                share(own.weight()),
                share(sales.no_purchase_shares()[index]),
                amount(sales.segment_revenues()[index]),
            ]
        });
        out.list(Listing::new("Segments", &["Segment", "Share", "No purchase", WORDS.own], 1, rows));
        let values = offered.iter().map(|&own| (posed.name(own), earned(own)));
        out.document.charts.extend(bars("Revenue by product", "Expected revenue per customer", values, amount));
        Ok(out)
    }
}

impl Shelf {
    fn add_changes(
        &self,
        out: &mut Evaluation,
        posed: &Posed,
        model: &Assortment,
        choice: &Choice,
        sales: &Sales,
    ) -> Result<(), Error> {
        let offered = choice.selected();
        let (Some(current), Some([cuts, additions])) = (&self.offer.current, self.offer.changes(offered)) else {
            return Ok(());
        };
        let today = Compared { selected: current.clone(), value: model.measures().value(posed.measure(), current) };
        let gain = posed.set_against(out, choice, &today, ["Current assortment", "current"]);
        out.key("current", json!({ "objective": today.value, "gain": gain, "cuts": posed.names(&cuts), "additions": posed.names(&additions) }));
        if self.offer.is_current_from_sales {
            out.remark("The current assortment is taken to be what was on offer in the last period of the sales.");
        }
        out.remark(match posed.difference(current, offered, None) {
            none if none.is_empty() => "This is the current assortment.".to_owned(),
            difference => format!("From the current assortment: {difference}."),
        });
        if !posed.broken(current).is_empty() {
            out.remark("The current assortment does not meet the limits.");
        }
        let rows = additions.iter().map(|&own| [posed.name(own), share(sales.purchase_probabilities()[own])]);
        out.list(Listing::whole("Products to add", &["Product", "Purchase probability"], 1, rows));
        add_transfers(out, posed, model, current, offered)
    }
}

/// Where the buyers of each cut product go, the best seller first.
fn add_transfers(
    out: &mut Evaluation,
    posed: &Posed,
    model: &Assortment,
    current: &[usize],
    offered: &[usize],
) -> Result<(), Error> {
    let (today, mut transfers) = (model.sales(current)?, model.transfers(current, offered));
    let buyers = |product: usize| today.purchase_probabilities()[product];
    transfers.sort_by(|one, other| buyers(other.0).total_cmp(&buyers(one.0)));
    let (mut rows, mut entries, mut flows) = (Vec::new(), Vec::new(), Vec::new());
    for (cut, shares) in transfers {
        let (name, leave) = (posed.name(cut), shares[offered.len()]);
        let mut takers = Vec::from_iter(
            offered.iter().zip(shares).filter(|own| own.1 > 0.0).map(|(&own, share)| (posed.name(own), share)),
        );
        takers.sort_by(|one, other| other.1.total_cmp(&one.1));
        takers.truncate(MOST_TAKERS);
        let first = Vec::from_iter(takers.iter().take(MOST_SHOWN).map(|(name, own)| format!("{name} {}", share(*own))));
        rows.push([
            name.clone(),
            share(buyers(cut)),
            share(if buyers(cut) > 0.0 { leave } else { f64::NAN }),
            first.join(", "),
        ]);
        flows.extend(takers.iter().map(|(to, own)| (name.clone(), Some(to.clone()), *own)).chain([(
            name.clone(),
            None,
            leave,
        )]));
        entries.push(json!({ "product": name, "buyers": buyers(cut), "leave": leave, "to": Value::from_iter(takers) }));
    }
    let header = ["Product", "Bought today by", "Of whom leave", "The others go first to"];
    out.list(Listing::whole("Products to cut", &header, 1, rows.into_iter()).ending_in_text());
    let frame = Frame::default()
        .with("product", flows.iter().map(|own| own.0.clone()))
        .with("to", flows.iter().map(|own| own.1.clone()));
    out.table("transfers", frame.with("share", flows.iter().map(|own| own.2)));
    out.key("transfers", entries);
    Ok(())
}
