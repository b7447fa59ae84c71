use hyp_plan::{Locate, Plan};

use crate::{assert_refused, notes, planned};

const CUSTOMERS: &str = "id,name,demand\n07,Ash,30\n08,Elm,60";
const SITES: &str = "id,name\n1,Mill\n2,Pier";
const COMPETITORS: &str = "id,name\n3,Rival";
const TRIPS: [(usize, usize, f64); 6] = [(0, 0, 2.0), (0, 1, 5.0), (0, 2, 4.0), (1, 0, 4.0), (1, 1, 1.0), (1, 2, 2.5)];
const NAMES: [&[&str]; 2] = [&["Ash", "Elm"], &["Mill", "Pier", "Rival"]];
const IDS: [&[&str]; 2] = [&["07", "08"], &["1", "2", "3"]];

fn read(competitors: &str, times: impl AsRef<[u8]>, options: &str) -> Result<Plan, String> {
    let line =
        format!("--customers c.csv --sites s.csv --competitors k.csv --travel-times t.csv --beta 1 --open 1 {options}");
    planned::<Locate>(&line, &[("c.csv", &CUSTOMERS), ("s.csv", &SITES), ("k.csv", &competitors), ("t.csv", &times)])
}

pub fn with_times(times: impl AsRef<[u8]>, options: &str) -> Result<Plan, String> {
    read(COMPETITORS, times, options)
}

/// A row per trip, with `F`, `T` and `M` in the pattern replaced by its ends and its minutes.
fn long(header: &str, pattern: &str, [from, to]: [&[&str]; 2]) -> String {
    let row = |(customer, site, time): (usize, usize, f64)| {
        pattern.replace('M', &time.to_string()).replace('T', to[site]).replace('F', from[customer])
    };
    format!("{header}\n{}", TRIPS.map(row).join("\n"))
}

fn captured(plan: &Plan) -> [f64; 2] {
    [0, 1].map(|site| plan.problem().evaluate(&[site]).unwrap().objective())
}

#[track_caller]
pub fn assert_reads(times: impl AsRef<[u8]>) -> Plan {
    let shown = String::from_utf8_lossy(times.as_ref()).into_owned();
    let plan = with_times(times, "").unwrap_or_else(|error| panic!("{error} in {shown}"));
    let share = |own: f64, rival: f64| 1.0 / (1.0 + (own - rival).exp());
    let expected = [30.0 * share(2.0, 4.0) + 60.0 * share(4.0, 2.5), 30.0 * share(5.0, 4.0) + 60.0 * share(1.0, 2.5)];
    assert!(captured(&plan).iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9), "{shown}");
    plan
}

#[test]
fn the_headings_of_routing_tools_are_known_with_names_or_ids() {
    for labels in [NAMES, IDS, [IDS[0], NAMES[1]]] {
        for (header, pattern) in [
            ("from;to;minutes", "F;T;M"),
            ("from_id,to_id,travel_time", "F,T,M"),
            ("\"\",from_id,to_id,travel_time_p50", "9,F,T,M"),
            ("InputID,TargetID,Distance", "F,T,M"),
            ("origin_id,destination_id,entry_cost,total_cost", "F,T,9,M"),
            ("ObjectID,Name,OriginID,DestinationID,Total_TravelTime", "9,F - T,1,1,M"),
            ("OriginOID,OriginName,DestinationOID,DestinationName,Total_Time", "1,F,1,T,M"),
        ] {
            assert_eq!(notes(&assert_reads(long(header, pattern, labels))), "");
        }
    }
    assert_reads(long("from_id,to_id,time", "T,F,M", IDS));
    assert_reads(long("from,to,distance,duration", "F,T,9,M", NAMES));
    assert_refused(with_times(long("from,to,minutes,duration", "F,T,9,M", NAMES), ""), "could each be the time");
}

#[test]
fn a_matrix_may_stand_either_way_round() {
    for times in [
        ",Rival,pier,Mill,other\nElm,2.5,1,4,9\nAsh,4,5,2,9\nOak,1,1,1,1",
        "Minutes by car\nID,1,2,3\n07,2,5,4\n08,4,1,2.5",
        "site,Ash,Elm\nMill,2,4\nPier,5,1\nRival,4,2.5",
        "Elm,Ash,shop\n4,2,Mill\n1,5,Pier\n2.5,4,Rival",
        ",08,07\n1,4,2\n2,1,5\n3,2.5,4",
        "customer,Mill,Pier,Rival\nAsh,0:02:00,0:05:00,0 days 00:04:00\nElm,0:04:00,0:01:00,0:02:30",
    ] {
        assert_reads(times);
    }
}

#[test]
fn unknown_headings_are_listed_and_can_be_named() {
    let times = long("name,tract,mins", "T,F,M", NAMES);
    assert_refused(with_times(&times, ""), "[\"name\", \"tract\", \"mins\"]; name one with --column times.site=");
    let options = "--column times.site=name --column times.customer=tract --column time=mins";
    let expected = with_times(long("from,to,time", "F,T,M", NAMES), "").unwrap();
    assert_eq!(captured(&read(COMPETITORS, times, options).unwrap()), captured(&expected));
}

#[test]
fn a_missing_trip_is_out_of_reach_only_if_the_user_says_so() {
    let whole = long("from,to,time", "F,T,M", NAMES);
    let expected = captured(&with_times(whole.replace("Pier,5", "Pier,inf"), "").unwrap());
    for gap in ["", "Ash,Pier,", "Ash,Pier,NA", "Ash,Pier,null", "Ash,Pier,NaN"] {
        let times = whole.replace("Ash,Pier,5", gap);
        assert_refused(with_times(&times, ""), "--missing-trips unreachable");
        let plan = with_times(times, "--missing-trips unreachable").unwrap();
        assert_eq!(captured(&plan), expected);
        assert!(notes(&plan).contains("1 of the 6 trips"));
    }
}

#[test]
fn a_mislabelled_place_is_explained_and_never_just_out_of_reach() {
    let read = |labels| with_times(long("from,to,time", "F,T,M", [labels, NAMES[1]]), "--missing-trips unreachable");
    assert_refused(read(&["7", "8"]), "no trip for \"07\", but has \"7\"");
    assert_refused(read(&["a", "b"]), "or any other of these");
    assert!(notes(&read(&["Ash", "Elms"]).unwrap()).contains("did you mean \"Elms\"?"));
}

#[test]
fn an_unclear_trip_is_refused() {
    let whole = long("from,to,time", "F,T,M", NAMES);
    for (times, cause) in [
        (format!("{whole}\nAsh,Mill,2"), "t.csv: row 8, column \"from\": this is a duplicate"),
        (whole.replace("2.5", "2:30"), "may be hours or minutes"),
        (whole.replace("2.5", "0:02:30"), "different units"),
    ] {
        assert_refused(with_times(times, ""), cause);
    }
    let options = "";
    assert_refused(read("name\nRival\nRival", &whole, options), "its trips are unclear");
    let by_id = read("id,name\n3,Rival\n4,Rival", long("from,to,time", "F,T,M", IDS) + "\n07,4,9\n08,4,9", options);
    assert_eq!(by_id.unwrap().to_json()["competitors"][1]["name"], "4");
}

#[test]
fn a_square_matrix_of_ids_must_say_which_way_round_it_is() {
    let plan = |corner: &str| {
        let times = format!("{corner},1,2\n1,1,3\n2,9,4");
        let files: crate::Files<'_> =
            &[("c", &"id,demand\n1,10\n2,0"), ("s", &"id\n1"), ("k", &"id\n2"), ("t", &times)];
        planned::<Locate>("--customers c --sites s --competitors k --travel-times t --decay power --beta 1", files)
    };
    assert_refused(plan("id"), "either way round");
    assert_eq!(
        ["customer", "site"].map(|corner| (100.0 * crate::objective(&plan(corner).unwrap())).round()),
        [750.0, 900.0]
    );
}
