use std::sync::Arc;

use hyp_core::ndarray::{Array2, array};
use hyp_models::{Condensing, Decay, Distances, Limit, Location, Sites, Utilities};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{assert_close, subsets};

#[test]
fn capture_follows_the_choice_formula() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut points = |count| Vec::from_iter((0..count).map(|_| [(); 2].map(|()| random.random_range(0.0..10.0))));
    let (customers, places) = (points(20), points(9));
    let appeal = [1.0, 2.0, 0.5, 3.0, 0.0, 1.5, 1.0, 2.0, 1.0];
    let demand = Vec::from_iter((1..=20).map(f64::from));
    let formulas: [fn(f64) -> f64; 2] = [|d| (-0.7 * d).exp(), |d| 1.0 / (d * d)];
    for (decay, formula) in [Decay::Exponential(0.7), Decay::Power(2.0)].into_iter().zip(formulas) {
        let utilities = |range: std::ops::Range<usize>| {
            let distances = Distances::on_plane(&customers, &places[range.clone()]);
            decay
                .utilities(
                    Array2::from_shape_fn(distances.shape(), |(from, to)| distances.get(from, to)),
                    Some(&appeal[range]),
                )
                .unwrap()
        };
        let model = Location::builder(demand.clone(), utilities(0..5)).existing(utilities(5..7));
        let model = model.competitors(utilities(7..9)).build().unwrap();
        for opened in subsets(5) {
            let open = [&opened[..], &[5, 6, 7, 8]].concat();
            let mut drawn = [0.0; 9];
            for ([x, y], demand) in customers.iter().zip(&demand) {
                let pull = |site: usize| appeal[site] * formula((x - places[site][0]).hypot(y - places[site][1]));
                let total: f64 = open.iter().map(|&site| pull(site)).sum();
                open.iter().for_each(|&site| drawn[site] += demand * pull(site) / total);
            }
            let catchment = model.catchment(&opened).unwrap();
            let found = [catchment.candidates(), catchment.existing(), catchment.competitors()].concat();
            found.into_iter().zip(drawn).for_each(|(found, expected)| assert_close(found, expected));
            assert_close(catchment.captured(), drawn[..7].iter().sum());
            assert_close(model.problem().evaluate(&opened).unwrap().objective(), drawn[..7].iter().sum());
        }
        let mut ratios = model.problem().ratios().unwrap().iter();
        assert!(ratios.all(|ratio| ratio.numerator().terms().eq(ratio.denominator().terms())));
    }
}

#[test]
fn a_condensed_market_is_never_below_the_whole_and_close_if_it_keeps_enough() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    let mut points = |count| Vec::from_iter((0..count).map(|_| [(); 2].map(|()| random.random_range(0.0..10.0))));
    let (customers, places) = (points(1001), [points(8), points(2), points(3)]);
    let demand = Vec::from_iter((0..1001).map(|customer| f64::from(customer % 7)));
    for (decay, pulls, closeness) in [
        (Decay::Exponential(0.3), 1008, 1.01),
        (Decay::Exponential(8.0), 3003, 1.01),
        (Decay::Power(2.0), 4004, 1.05),
        (Decay::Exponential(200.0), 300, f64::MAX),
        (Decay::Exponential(0.0), 1, f64::MAX),
    ] {
        let build = |condensing| {
            let utilities = |sites: &Vec<_>| {
                Utilities::decaying(Distances::on_plane(&customers, sites), None, decay, 0.0..=f64::INFINITY).unwrap()
            };
            let [candidates, existing, competitors] = places.each_ref().map(utilities);
            let model = Location::from_sites(demand.clone(), Arc::new(Sites { candidates, existing, competitors }));
            model.limit(Limit::count().at_most(8.0)).condensing(condensing).build().unwrap()
        };
        let (whole, condensed) = (build(Condensing::IfLarge), build(Condensing::To(pulls)));
        assert!(!whole.is_condensed() && condensed.is_condensed());
        assert!(
            condensed
                .problem()
                .ratios()
                .unwrap()
                .iter()
                .map(|ratio| ratio.denominator().terms().count())
                .sum::<usize>()
                <= pulls
        );
        for opened in subsets(8) {
            let [truth, stand_in] =
                [&whole, &condensed].map(|model| model.problem().evaluate(&opened).unwrap().objective());
            assert!(
                (1.0..=closeness).contains(&(stand_in / truth)),
                "{decay:?}, {opened:?}: {stand_in} against {truth}"
            );
            assert_close(condensed.catchment(&opened).unwrap().captured(), truth);
        }
    }
}

#[test]
fn extreme_utilities_and_sites_out_of_reach_are_exact() {
    let never = f64::NEG_INFINITY;
    let utilities = array![[-1000.0, -3000.0], [never, never], [never, -5.0], [-9000.0, -9000.0]];
    let model = Location::builder([1.0, 2.0, 4.0, 8.0], utilities);
    let model = model.competitors(array![[-9000.0], [never], [never], [-9000.0]]).build().unwrap();
    for (opened, expected) in [(&[][..], 0.0), (&[0], 5.0), (&[1], 9.0), (&[0, 1], 5.0 + 16.0 / 3.0)] {
        assert_close(model.problem().evaluate(opened).unwrap().objective(), expected);
        assert_close(model.catchment(opened).unwrap().captured(), expected);
    }
    assert_close(model.catchment(&[0, 1]).unwrap().candidates()[0], 1.0 + 8.0 / 3.0);
}

#[test]
fn great_circles_are_in_kilometres_and_cross_the_date_line() {
    let degree = 6371.0088 * std::f64::consts::PI / 180.0;
    let distances = Distances::on_earth(&[[179.5, 0.0], [0.0, 60.0]], &[[-179.5, 0.0], [180.0, 60.0]], 1000.0);
    assert_close(distances.get(0, 0), degree);
    assert_close(distances.get(1, 1), 60.0 * degree);
}

#[test]
fn faults_name_their_place() {
    assert_eq!(Decay::Power(2.0).utilities(array![[1.0, 0.0]], None).unwrap_err().place(), "distances[0, 1]");
    assert_eq!(Decay::Exponential(-1.0).utilities(array![[1.0]], None).unwrap_err().place(), "beta");
    assert_eq!(Location::builder([1.0], array![[0.0]]).build().unwrap_err().place(), "competitors");
    assert_eq!(Location::builder([1.0], array![[0.0, f64::NAN]]).build().unwrap_err().place(), "utilities[0, 1]");
}
