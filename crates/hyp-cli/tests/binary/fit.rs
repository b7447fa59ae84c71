//! `hyp fit`, and plans that fit first.

use std::fs;

use super::goals::line;

const PLACES: &str = "--customers locate/customers.csv --sites locate/sites.csv --competitors locate/competitors.csv";

#[test]
fn a_plan_from_visits_is_the_plan_for_their_fit() {
    let fit = line(&format!("fit visits locate/visits.csv {PLACES} --json"), "").exits(0).json();
    let direct = line(&format!("locate {PLACES} --open 2 --visits locate/visits.csv --json"), "").exits(0).json();
    let stated =
        format!("locate {PLACES} --open 2 --beta {} --size-exponent {} --json", fit["beta"], fit["size_exponent"]);
    assert_eq!(direct["objective"], line(&stated, "").exits(0).json()["objective"]);
    assert_eq!(
        (&direct["fit"]["log_likelihood"], direct["stability"]["draws"].as_u64()),
        (&fit["log_likelihood"], Some(20))
    );
}

#[test]
fn two_sites_give_the_decay_in_closed_form() {
    let visits = "customer,site,time,visits\nA,Mill Lane,1,30\nA,Retail Park,3,10";
    let fit = line(
        "fit visits - --sites locate/sites.csv --size-exponent 0 --decay exponential --missing-rows not-offered --json",
        visits,
    )
    .exits(0)
    .json();
    let expected = [
        ("beta", 3_f64.ln() / 2.0),
        ("beta_error", (4.0 / 30.0_f64).sqrt() / 2.0),
        ("log_likelihood", 30.0 * 0.75_f64.ln() + 10.0 * 0.25_f64.ln()),
    ];
    expected.iter().for_each(|(key, value)| assert!((fit[key].as_f64().unwrap() - value).abs() < 1e-8, "{key}: {fit}"));
}

#[test]
fn the_saved_tables_give_the_plan_from_sales() {
    let folder = tempfile::tempdir().unwrap();
    let [products, segments, report] =
        ["p.csv", "s.csv", "r.html"].map(|name| folder.path().join(name).display().to_string());
    let saving = format!("--save-products {products} --save-segments {segments} --report {report}");
    line(&format!("fit sales assort/sales.csv --market-share 0.7 --products assort/products.csv {saving}"), "")
        .exits(0);
    let direct = "assort --products assort/products.csv --sales assort/sales.csv --market-share 70%".to_owned();
    let [one, other] = [direct, format!("assort --products {products} --segments {segments}")]
        .map(|command| line(&format!("{command} --max width=50 --json"), "").exits(0).json());
    assert!((one["objective"].as_f64().unwrap() - other["objective"].as_f64().unwrap()).abs() < 1e-12);
    assert_eq!(one["selected"], other["selected"]);
    assert!(fs::read_to_string(report).unwrap().contains("Observed against fitted"));
}

#[test]
fn data_that_cannot_tell_says_why() {
    let sales = |rows: &str| {
        line("fit sales - --market-share 0.5 --missing-rows not-offered", &format!("period,product,units\n{rows}"))
    };
    sales("1,a,5\n1,b,3\n2,c,4\n2,d,1").complains(2, "together");
    sales("1,a,5\n1,b,3\n1,c,0\n2,a,4\n2,c,0").complains(0, "never");
    line("fit sales -", "period,product,units\n1,a,5").complains(2, "--market-share");
    let visits = |rows: &str| {
        line(
            "fit visits - --sites locate/sites.csv --missing-rows not-offered",
            &format!("customer,site,time,visits\n{rows}"),
        )
    };
    visits("A,Mill Lane,2,3\nA,Retail Park,2,9\nB,Mill Lane,4,1\nB,Retail Park,4,2").complains(2, "distance");
    visits("A,Market Square,1,9\nA,North Station,2,3\nB,Market Square,4,1\nB,North Station,2,2").complains(0, "size");
    visits("A,Mill Lane,2,3\nA,Retial Park,3,9").complains(2, "Retail Park");
}
