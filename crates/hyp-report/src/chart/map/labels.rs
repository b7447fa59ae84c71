//! Where on the map the names go. They are fitted to a phone's width, and a wider map only spreads them out.

use unicode_width::UnicodeWidthStr;

/// With more sites than this, names would cover the map.
const MOST_NAMES: usize = 20;
const LONGEST_NAME: usize = 20;

// In pixels.
const MAP_WIDTH: f64 = 320.0;
const LETTER_WIDTH: f64 = 8.0;
const LINE_HEIGHT: f64 = 13.0;
const MARKER_RADIUS: f64 = 8.0;
/// From a marker to the text's anchor on its baseline: right, left, above, below, and then the corners.
const OFFSETS: [[f64; 2]; 8] =
    [[13.0, 4.0], [-13.0, 4.0], [0.0, -13.0], [0.0, 21.0], [1.0, -13.0], [-1.0, -13.0], [1.0, 21.0], [-1.0, 21.0]];

pub(super) struct Label {
    pub text: String,
    /// The marker's place, in fractions of the map.
    pub place: [f64; 2],
    pub offset: [f64; 2],
}

/// From left to right, and from top to bottom.
type Area = [(f64, f64); 2];

/// Puts each name in turn on the first free side of its marker. One with no room is left to the marker's tooltip.
pub(super) fn arrange(sites: &[(String, [f64; 2])], shape: f64) -> Vec<Label> {
    if sites.len() > MOST_NAMES {
        return Vec::new();
    }
    let size = [MAP_WIDTH, MAP_WIDTH / shape];
    let pixels = |place: [f64; 2]| [place[0] * size[0], place[1] * size[1]];
    let marker = |place| pixels(place).map(|centre| (centre - MARKER_RADIUS, centre + MARKER_RADIUS));
    let mut taken: Vec<Area> = sites.iter().map(|&(_, place)| marker(place)).collect();
    let label = |(name, place): &(String, [f64; 2])| {
        let text = shortened(name);
        let mut sides = OFFSETS.into_iter().map(|offset| (offset, text_area(&text, pixels(*place), offset)));
        let is_inside = |area: &Area| area.iter().zip(size).all(|(&(low, high), end)| low >= 0.0 && high <= end);
        let (offset, area) = sides.find(|(_, area)| is_inside(area) && !taken.iter().any(|other| meet(area, other)))?;
        taken.push(area);
        Some(Label { text, place: *place, offset })
    };
    sites.iter().filter_map(label).collect()
}

fn shortened(name: &str) -> String {
    name.char_indices().nth(LONGEST_NAME).map_or_else(|| name.to_owned(), |(end, _)| format!("{}…", &name[..end]))
}

fn text_area(text: &str, [x, y]: [f64; 2], [dx, dy]: [f64; 2]) -> Area {
    let half = LETTER_WIDTH * text.width() as f64 / 2.0;
    let middle = if dx == 0.0 { x } else { x + dx + half.copysign(dx) };
    let bottom = y + dy + LINE_HEIGHT / 4.0;
    [(middle - half, middle + half), (bottom - LINE_HEIGHT, bottom)]
}

fn meet(first: &Area, second: &Area) -> bool {
    first.iter().zip(second).all(|(first, second)| first.0 < second.1 && second.0 < first.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offsets(places: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let sites: Vec<_> = places.iter().map(|&place| ("Harbour".to_owned(), place)).collect();
        arrange(&sites, 1.0).iter().map(|label| label.offset).collect()
    }

    #[test]
    fn sites_in_one_spot_take_a_side_each_until_none_is_left() {
        assert_eq!(offsets(&[[0.5, 0.5]; 5]), OFFSETS[..4]);
    }

    #[test]
    fn a_name_at_the_edge_beside_another_marker_takes_a_corner() {
        assert_eq!(offsets(&[[0.04, 0.5], [0.2, 0.5]])[0], OFFSETS[4]);
    }

    #[test]
    fn a_name_keeps_off_the_edge_and_off_other_markers() {
        assert_eq!(offsets(&[[0.9, 0.2], [0.4, 0.6], [0.5, 0.6]]), [OFFSETS[1], OFFSETS[1], OFFSETS[0]]);
    }
}
