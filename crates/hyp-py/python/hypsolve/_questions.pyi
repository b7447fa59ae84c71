# Printed by `python -m hypsolve._questions`.
# fmt: off
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias

from ._frames import Table
from ._model import Fit, Model

Share: TypeAlias = float | str

def read_assortment(
    products: Table,
    segments: Table | None = None,
    *,
    sales: Table | None = None,
    market_share: Share | None = None,
    visitors: Table | None = None,
    missing_rows: Literal["zero", "listed", "not-offered"] | None = None,
    stores: Table | None = None,
    utilities: bool = False,
    current: str | None = None,
    max_products: int | None = None,
    min_products: int | None = None,
    max_per_store: int | None = None,
    store_max: Mapping[str, float] | None = None,
    one_price: str | bool | None = None,
    max: Mapping[str, float] | None = None,
    min: Mapping[str, float] | None = None,
    max_per: Mapping[str, int] | None = None,
    min_per: Mapping[str, int] | None = None,
    min_share: Share | None = None,
    min_share_per: Mapping[str, Share] | None = None,
    keep: str | Iterable[str] | None = None,
    drop: str | Iterable[str] | None = None,
    compare: str | Iterable[str] | None = None,
    target_share: Share | None = None,
    cost: str | None = None,
    fixed_cost: float | str | None = None,
    unit_value: float | None = None,
    scenarios: str | Iterable[str] | None = None,
    frontier: str | Iterable[str] | bool | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    encoding: str | None = None,
    market_size: float | None = None,
) -> Model:
    """Choose the products with the greatest expected revenue under a mixed logit model.

    Args:
        products: The columns product, revenue, and one of preference weights per segment.
        segments: The columns segment, share and no_purchase; the weights may be here, in one column per product.
        sales: Fit the segments and their weights to sales, with the columns period, product and units.
        market_share: The share of customers who buy when every product is on offer, such as 0.3 or 30%.
        visitors: In place of the market share, the columns period and visitors [default: the sales' own column
            visitors].
        missing_rows: What it means that a product has no row in a period; required where there are such gaps and no row
            is 0.
        stores: Choose one range for these stores, and each store's part of it; the columns are store and one per
            segment.
        utilities: The preferences and no_purchase are utilities, to be exponentiated.
        current: Compare with the products that this column marks [default: current, or else the last period of the
            sales].
        max_products: The most products to offer.
        min_products: The fewest products to offer.
        max_per_store: The most products in each store.
        store_max: The most that a numeric column may total in each store, such as space=40.
        one_price: Rows with one product name are its candidate prices: offer at most one [default column: price].
        max: The most that a numeric column may total, such as space=40.
        min: The least that a numeric column may total.
        max_per: The most to choose for each value of a column (brand=3), or for one value (brand:Acme=1).
        min_per: The fewest to choose for each value of a column, or for one value.
        min_share: The least share of customers who buy or are captured, such as 0.55 or 55%.
        min_share_per: The least share for each value of a column of the segments or customers (district=30%), or for
            one (district:North=30%).
        keep: Force these in; commas separate names.
        drop: Force these out.
        compare: Set this plan of your own beside the best, and say which limits it breaks.
        target_share: Choose the fewest that reach this share of the market, such as 0.4 or 40%.
        cost: With a target share, choose the cheapest by this column.
        fixed_cost: Choose for the most profit, with this cost for each one chosen: an amount or a column.
        unit_value: For profit: the number of customers of an assortment, or what a unit of the sites' demand is worth
            [default for sites: 1].
        scenarios: Take the best worst case over these columns of the segments' shares or the customers' demand.
        frontier: List the trade-off between two of revenue or demand, share, profit, count and a column of costs.
        columns: Take a role from the column with this heading, as in demand=POP2000, or for one table as in
            times.site=name.
        ignore: Columns that mean nothing here, in every table or, as in sales.price, in one.
        decimal: The mark before the decimals, where a column has only numbers like 1.234.
        totals: What to do with rows that look like totals, where their numbers do not settle it.
        encoding: The encoding of text files, such as windows-1250 [default: detected].
        market_size: The same as unit_value.
    """

def read_location(
    customers: Table | None = None,
    sites: Table | None = None,
    competitors: Table | None = None,
    *,
    travel_times: Table | None = None,
    missing_trips: Literal["error", "unreachable"] | None = None,
    visits: Table | None = None,
    beta: float | Iterable[float] | None = None,
    decay: Literal["exponential", "power"] | None = None,
    size_exponent: float | None = None,
    min_distance: float | None = None,
    coordinates: Literal["degrees", "plane"] | None = None,
    distance_unit: Literal["metres", "kilometres", "feet", "us-feet", "miles"] | None = None,
    missing_rows: Literal["zero", "not-offered"] | None = None,
    max_distance: float | None = None,
    capture: Table | None = None,
    alpha: float | None = None,
    max_pulls: int | None = None,
    open: int | None = None,
    max_open: int | None = None,
    close: int | None = None,
    max_close: int | None = None,
    budget: float | None = None,
    spacing: float | None = None,
    max_cannibalisation: Share | None = None,
    min_volume: float | None = None,
    max: Mapping[str, float] | None = None,
    min: Mapping[str, float] | None = None,
    max_per: Mapping[str, int] | None = None,
    min_per: Mapping[str, int] | None = None,
    min_share: Share | None = None,
    min_share_per: Mapping[str, Share] | None = None,
    keep: str | Iterable[str] | None = None,
    drop: str | Iterable[str] | None = None,
    compare: str | Iterable[str] | None = None,
    target_share: Share | None = None,
    cost: str | None = None,
    fixed_cost: float | str | None = None,
    unit_value: float | None = None,
    scenarios: str | Iterable[str] | None = None,
    frontier: str | Iterable[str] | bool | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    encoding: str | None = None,
    market_size: float | None = None,
) -> Model:
    """Choose the sites that capture the most demand from competitors.

    Args:
        customers: The columns name, demand, and x, y or lat, lon; or a layer with a geometry.
        sites: The same without demand; optional columns are attractiveness, cost, open for sites already open, and
            their sales.
        competitors: The same, with an attractiveness if the sites have one.
        travel_times: Times that replace the coordinates: a matrix, or the columns customer, site, time.
        missing_trips: What an absent, empty, NA or null travel time means [default: error].
        visits: Fit the decay and the size exponent to a survey, with the columns customer, site and visits.
        beta: How fast a site's pull falls, for each unit of distance; several values are scenarios [default: 2 under
            power decay].
        decay: How a site's pull falls with the distance d [default: the better fit to the visits, or else exponential].
        size_exponent: Huff's exponent on the attractiveness [default: fitted to the visits, or else 1].
        min_distance: Count shorter distances as this one.
        coordinates: What x and y are, where no reference system says.
        distance_unit: The unit of distances on the Earth [default: that of the first layer, or kilometres if it has
            degrees].
        missing_rows: What it means that the visits have no row for a customer and a site [default: zero, where the
            distance is known].
        max_distance: Nobody travels further than this, and demand that nothing reaches goes to no one.
        capture: An HM14 or OR-Library capture file, instead of all the tables; its beta is 1 unless given.
        alpha: With a capture file, the factor on the competitor's distances [default: 1].
        max_pulls: Condense a market of more customer and site pairs to this many [default: 10 million, past 30 million
            and 250 sites].
        open: Exactly how many new sites to open; in a sweep, each number up to this.
        max_open: The most new sites to open.
        close: Exactly how many of the open sites to close.
        max_close: The most open sites to close.
        budget: The most that the new sites' cost may total.
        spacing: No new site may be nearer than this to another own site, in a straight line.
        max_cannibalisation: The most of today's demand that the open sites may lose together, such as 0.1 or 10%.
        min_volume: The least demand that each new site must capture.
        max: The most that a numeric column may total, such as space=40.
        min: The least that a numeric column may total.
        max_per: The most to choose for each value of a column (brand=3), or for one value (brand:Acme=1).
        min_per: The fewest to choose for each value of a column, or for one value.
        min_share: The least share of customers who buy or are captured, such as 0.55 or 55%.
        min_share_per: The least share for each value of a column of the segments or customers (district=30%), or for
            one (district:North=30%).
        keep: Force these in; commas separate names.
        drop: Force these out.
        compare: Set this plan of your own beside the best, and say which limits it breaks.
        target_share: Choose the fewest that reach this share of the market, such as 0.4 or 40%.
        cost: With a target share, choose the cheapest by this column.
        fixed_cost: Choose for the most profit, with this cost for each one chosen: an amount or a column.
        unit_value: For profit: the number of customers of an assortment, or what a unit of the sites' demand is worth
            [default for sites: 1].
        scenarios: Take the best worst case over these columns of the segments' shares or the customers' demand.
        frontier: List the trade-off between two of revenue or demand, share, profit, count and a column of costs.
        columns: Take a role from the column with this heading, as in demand=POP2000, or for one table as in
            times.site=name.
        ignore: Columns that mean nothing here, in every table or, as in sales.price, in one.
        decimal: The mark before the decimals, where a column has only numbers like 1.234.
        totals: What to do with rows that look like totals, where their numbers do not settle it.
        encoding: The encoding of text files, such as windows-1250 [default: detected].
        market_size: The same as unit_value.
    """

def read_conjoint(
    part_worths: Table,
    levels: Table,
    *,
    forbidden: Table | None = None,
    rivals: Table | None = None,
    products: int,
    coding: Literal["dummy", "effects"] | None = None,
    goal: Literal["share", "profit"] | None = None,
    base_price: float | None = None,
    base_cost: float | None = None,
    fixed_cost: float | None = None,
    market_size: float | None = None,
    frontier: bool = False,
    max: Mapping[str, float] | None = None,
    min: Mapping[str, float] | None = None,
    max_per: Mapping[str, int] | None = None,
    min_per: Mapping[str, int] | None = None,
    min_share: Share | None = None,
    min_share_per: Mapping[str, Share] | None = None,
    keep: str | Iterable[str] | None = None,
    drop: str | Iterable[str] | None = None,
    compare: str | Iterable[str] | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    encoding: str | None = None,
) -> Model:
    """Design the line of products with the most share or profit, from a conjoint study.

    Args:
        part_worths: A row per respondent and a column per level, and optional columns none and weight.
        levels: The columns attribute and level, and optionally price and cost.
        forbidden: Levels that may not be combined: a column per attribute, where an empty cell is any level.
        rivals: The products that are on the market in any case: a column per attribute.
        products: The most products in the line.
        coding: What a level with no column is worth; required where there is one.
        goal: What to maximise [default: share, or profit with a fixed cost].
        base_price: Added to the prices of a product's levels.
        base_cost: Added to the costs of a product's levels.
        fixed_cost: What it costs to have one product in the line.
        market_size: With a fixed cost, the number of customers that the respondents stand for.
        frontier: List the trade-off between share and profit.
        max: The most that a numeric column may total, such as space=40.
        min: The least that a numeric column may total.
        max_per: The most to choose for each value of a column (brand=3), or for one value (brand:Acme=1).
        min_per: The fewest to choose for each value of a column, or for one value.
        min_share: The least share of customers who buy or are captured, such as 0.55 or 55%.
        min_share_per: The least share for each value of a column of the segments or customers (district=30%), or for
            one (district:North=30%).
        keep: Force these in; commas separate names.
        drop: Force these out.
        compare: Set this plan of your own beside the best, and say which limits it breaks.
        columns: Take a role from the column with this heading, as in demand=POP2000, or for one table as in
            times.site=name.
        ignore: Columns that mean nothing here, in every table or, as in sales.price, in one.
        decimal: The mark before the decimals, where a column has only numbers like 1.234.
        totals: What to do with rows that look like totals, where their numbers do not settle it.
        encoding: The encoding of text files, such as windows-1250 [default: detected].
    """

def fit_visits(
    visits: Table,
    sites: Table,
    *,
    competitors: Table | None = None,
    customers: Table | None = None,
    decay: Literal["exponential", "power"] | None = None,
    size_exponent: float | None = None,
    min_distance: float | None = None,
    coordinates: Literal["degrees", "plane"] | None = None,
    distance_unit: Literal["metres", "kilometres", "feet", "us-feet", "miles"] | None = None,
    missing_rows: Literal["zero", "not-offered"] | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    encoding: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Fit:
    """Fit how a site's pull falls with distance and grows with size.

    Args:
        visits: The columns customer, site, time and visits, or a matrix; with no time, coordinates give the distances.
        sites: The sites that were visited, with a name and an attractiveness or size.
        competitors: More such sites.
        customers: The customers' coordinates, if the visits have neither those nor times.
        decay: How a site's pull falls with the distance d [default: the better fit to the visits, or else exponential].
        size_exponent: Huff's exponent on the attractiveness [default: fitted to the visits, or else 1].
        min_distance: Count shorter distances as this one.
        coordinates: What x and y are, where no reference system says.
        distance_unit: The unit of distances on the Earth [default: that of the first layer, or kilometres if it has
            degrees].
        missing_rows: What it means that the visits have no row for a customer and a site [default: zero, where the
            distance is known].
        columns: Take a role from the column with this heading, as in demand=POP2000, or for one table as in
            times.site=name.
        ignore: Columns that mean nothing here, in every table or, as in sales.price, in one.
        decimal: The mark before the decimals, where a column has only numbers like 1.234.
        totals: What to do with rows that look like totals, where their numbers do not settle it.
        encoding: The encoding of text files, such as windows-1250 [default: detected].
        time_limit: Give up after so many seconds [default: never].
        threads: Use this many threads [default: one per core].
        progress: Show a live line on standard error.
    """

def fit_sales(
    sales: Table,
    *,
    market_share: Share | None = None,
    visitors: Table | None = None,
    missing_rows: Literal["zero", "listed", "not-offered"] | None = None,
    products: Table | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    encoding: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Fit:
    """Fit preference weights to what was sold while the range, the prices and the promotions changed.

    Args:
        sales: The columns period, product and units, and optionally store, segment, available, price and promotions.
        market_share: The share of customers who buy when every product is on offer, such as 0.3 or 30%.
        visitors: In place of the market share, the columns period and visitors [default: the sales' own column
            visitors].
        missing_rows: What it means that a product has no row in a period; required where there are such gaps and no row
            is 0.
        products: A table of products, whose rows, columns and prices the fitted one keeps.
        columns: Take a role from the column with this heading, as in demand=POP2000, or for one table as in
            times.site=name.
        ignore: Columns that mean nothing here, in every table or, as in sales.price, in one.
        decimal: The mark before the decimals, where a column has only numbers like 1.234.
        totals: What to do with rows that look like totals, where their numbers do not settle it.
        encoding: The encoding of text files, such as windows-1250 [default: detected].
        time_limit: Give up after so many seconds [default: never].
        threads: Use this many threads [default: one per core].
        progress: Show a live line on standard error.
    """
