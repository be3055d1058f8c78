"""Maps, held against pyproj, Shapely, GeoPandas and GDAL, which share no code with owatree."""

import itertools
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from pyproj import CRS, Geod

import owatree

pytestmark = pytest.mark.filterwarnings("error::owatree.InputWarning")

GEOD = Geod(ellps="WGS84")
EXAMPLES = Path(__file__).parents[2] / "examples"
#: Systems of each kind, and a longitude and latitude that each serves.
SYSTEMS = {
    4326: (33.0, -9.0),
    4258: (20.0, 69.0),
    4269: (-100.0, 40.0),
    3857: (10.0, 60.0),
    32632: (9.0, 47.0),
    2263: (-73.8, 40.7),
    27700: (-2.0, 53.0),
    2056: (8.0, 46.8),
    3035: (12.0, 50.0),
    28992: (5.4, 52.0),
    2100: (23.0, 39.0),
}


def scatter(seed: int, count: int, centre: tuple[float, float], reach: float = 0.15) -> np.ndarray:
    return np.array(centre) + np.random.default_rng(seed).uniform(-reach, reach, (count, 2))


def places(seed: int, count: int, code: int = 4326) -> gpd.GeoDataFrame:
    points = shapely.points(scatter(seed, count, SYSTEMS[code]))
    return gpd.GeoDataFrame({"name": [f"p{at}" for at in range(count)]}, geometry=points, crs=4326).to_crs(code)


def zones(seed: int, code: int = 4326) -> gpd.GeoDataFrame:
    """Discs that overlap, some with a hole, and some in two parts. Some factors are null, and some below 1."""
    random = np.random.default_rng(seed)
    discs = shapely.buffer(
        shapely.points(scatter(seed + 100, 12, SYSTEMS[code])), random.uniform(0.03, 0.08, 12), quad_segs=3
    )
    shapes = [disc - disc.centroid.buffer(0.015, quad_segs=2) for disc in discs[:4]] + [*discs[4:8]]
    shapes += [discs[8] | discs[9], discs[10] | discs[11]]
    factors = random.choice([0.5, 1.5, 3, 7], (10, 2))
    factors[[0, 3, 8], 0] = factors[[1, 4], 1] = np.nan
    return gpd.GeoDataFrame(factors, columns=["flood", "slide"], geometry=shapes, crs=4326)


def on_the_ground(frame: gpd.GeoDataFrame) -> tuple[gpd.GeoDataFrame, Callable[[Any], float]]:
    """The frame in the system that it is measured in, and the metres of a geometry there."""
    if frame.crs.to_epsg() == 3857:
        frame = frame.to_crs(4326)
    if frame.crs.is_geographic:
        return frame, lambda shape: sum(map(GEOD.geometry_length, shapely.get_parts(shape[~shapely.is_empty(shape)])))
    return frame, lambda shape: shape[0].length * frame.crs.axis_info[0].unit_conversion_factor


def cost(line: Any, hazards: gpd.GeoDataFrame, scenario: str, metres: Callable[[Any], float]) -> float:
    total = 0.0
    for _, zone in hazards.dropna(subset=scenario).sort_values(scenario, ascending=False).iterrows():
        total += zone[scenario] * metres(np.array([line & zone.geometry]))
        line -= zone.geometry
    return total + metres(np.array([line]))


def candidates(tmp_path: Path, graph: Any, **options: Any) -> pd.DataFrame:
    owatree.inspect(graph, save_edges=tmp_path / "edges.csv", **options)
    return pd.read_csv(tmp_path / "edges.csv")


@pytest.mark.parametrize("code", SYSTEMS)
@pytest.mark.parametrize("form", ["frame", "shp", "gpkg", "geojson"])
def test_lengths_and_crossings_agree_with_pyproj_and_shapely(tmp_path: Path, code: int, form: str) -> None:
    seed = code + len(form)
    given, hazards = [places(seed, 9, code), zones(seed, code)], zones(seed, code)
    ground, metres = on_the_ground(given[0])
    if form != "frame":
        paths = [tmp_path / f"{name}.{form}" for name in ("places", "zones")]
        for frame, path in zip(given, paths, strict=True):
            frame.to_file(path)
        given = paths
    edges = candidates(tmp_path, given[0], zones=given[1], scenarios=["length", "flood", "slide"])
    spots, hazards = ground.set_index("name").geometry, hazards.to_crs(ground.crs)
    assert len(edges) == 36
    # Two published shifts of one datum differ by a metre or two, which moves each border that much.
    slack = 40 if code in (27700, 28992, 2100) else 1
    for edge in edges.itertuples():
        line = shapely.LineString([spots[edge.source], spots[edge.target]])
        assert edge.length == pytest.approx(metres(np.array([line])), abs=0.002)
        for scenario in ("flood", "slide"):
            expected = cost(line, hazards, scenario, metres)
            assert getattr(edge, scenario) == pytest.approx(expected, rel=1e-3, abs=slack)


@pytest.mark.parametrize("code", [4326, 32632, 3857])
def test_bent_routes_cross_zones_as_shapely_says(tmp_path: Path, code: int) -> None:
    spots = scatter(code, 30, SYSTEMS[code])
    lines = [shapely.LineString(spots[[at, 10 + at, 20 + at, (at + 1) % 10]]) for at in range(10)]
    routes = gpd.GeoDataFrame(geometry=lines, crs=4326).to_crs(code)
    ground, metres = on_the_ground(routes)
    hazards = zones(code, code).to_crs(25832 if code == 32632 else 4326)
    edges = candidates(tmp_path, routes, zones=hazards)
    for line, flood in zip(ground.geometry, edges["flood"], strict=True):
        assert flood == pytest.approx(cost(line, hazards.to_crs(ground.crs), "flood", metres), rel=1e-3)


@pytest.mark.parametrize("code", [4326, 4258, 32632, 2263])
def test_each_place_gets_the_shortest_link_to_the_existing_lines(tmp_path: Path, code: int) -> None:
    frame = places(code, 12, code)
    bends = scatter(1, 6, SYSTEMS[code], 0.3)
    grid = gpd.GeoSeries([shapely.MultiLineString([bends[:4], bends[4:]])], crs=4326).to_crs(code)
    links = candidates(tmp_path, frame, existing=grid).query("target == 'existing'")
    for spot, length in zip(frame.geometry, links["length"], strict=True):
        if frame.crs.is_geographic:
            near = shapely.get_coordinates(grid.segmentize(2e-5))
            expected = GEOD.inv(*np.tile([spot.x, spot.y], (len(near), 1)).T, *near.T)[2].min()
        else:
            expected = grid.distance(spot)[0] * frame.crs.axis_info[0].unit_conversion_factor
        # The sampled points are up to 2.3 m apart, so the nearest may be half of that from the foot.
        assert length - 0.002 <= expected <= np.hypot(length, 1.2) + 0.002


@pytest.mark.parametrize("centre", [(179.9, -17), (20, 75), (0, 89.5)])
def test_thinned_candidates_hold_the_shortest_tree(centre: tuple[float, float]) -> None:
    spots = np.vstack([scatter(3, 50, centre, 0.4), scatter(4, 20, (centre[0] + 40, centre[1] - 1), 0.1)])
    spots[:, 0] = (spots[:, 0] + 180) % 360 - 180
    graph = nx.Graph()
    for u, v in itertools.combinations(range(len(spots)), 2):
        graph.add_edge(u, v, weight=GEOD.inv(*spots[u], *spots[v])[2])
    result = owatree.solve(pd.DataFrame(spots, columns=["lon", "lat"]), neighbours=1)
    assert result.objective == pytest.approx(nx.minimum_spanning_tree(graph).size("weight"), abs=0.05)
    assert result.status == "optimal" and "among the Delaunay edges" in result.summary()


@pytest.mark.parametrize("code", SYSTEMS)
def test_gdal_opens_both_outputs_in_the_right_system(tmp_path: Path, code: int) -> None:
    frame = places(code, 15, code)
    frame.to_file(tmp_path / "places.shp")
    for graph in (frame, tmp_path / "places.shp"):
        result = owatree.solve(graph)
        for name in ("plan.gpkg", "plan.geojson"):
            result.save(tmp_path / name)
        package, text = (gpd.read_file(tmp_path / name) for name in ("plan.gpkg", "plan.geojson"))
        assert (package.crs.to_epsg(), text.crs.to_epsg()) == (code, 4326)
        for links in (package, result.to_geopandas()):
            ground, metres = on_the_ground(links)
            assert sum(metres(np.array([line])) for line in ground.geometry) == pytest.approx(
                result.objective, abs=0.02
            )
            assert links["length_m"].sum() == pytest.approx(result.objective)
        assert sum(map(GEOD.geometry_length, text.geometry)) == pytest.approx(result.objective, rel=1e-3)
        apart = shapely.get_coordinates(text.geometry) - shapely.get_coordinates(package.to_crs(4326).geometry)
        assert abs(apart).max() < 5e-5


@pytest.mark.parametrize("form", ["shp", "gpkg", "geojson"])
@pytest.mark.parametrize(("crs", "centre"), [("EPSG:32632+5773", (9, 47)), ("EPSG:5514", (15, 50)), (2053, (29, -26))])
def test_heights_and_turned_axes_leave_places_where_they_are(
    tmp_path: Path, form: str, crs: Any, centre: tuple[float, float]
) -> None:
    spots = scatter(1, 2, centre)
    gpd.GeoSeries(shapely.points(spots), crs=4326).to_crs(crs).to_file(tmp_path / f"places.{form}")
    owatree.solve(tmp_path / f"places.{form}").save(tmp_path / "plan.geojson")
    assert abs(shapely.get_coordinates(gpd.read_file(tmp_path / "plan.geojson").geometry) - spots).max() < 2e-4


@pytest.mark.parametrize("code", [2065, 5513])
def test_a_system_that_counts_south_and_west_meets_its_zones(code: int) -> None:
    frame = gpd.GeoSeries(shapely.points(scatter(1, 3, (15, 50))), crs=4326).to_crs(code)
    around = gpd.GeoDataFrame({"wet": [2]}, geometry=[shapely.box(14.8, 49.8, 15.2, 50.2)], crs=4326)
    assert owatree.solve(frame, zones=around).objective == pytest.approx(2 * owatree.solve(frame).objective)


def test_tables_of_edges_stay_tables_whatever_their_geometry() -> None:
    table = pd.DataFrame({"source": [1, 2, 1], "target": [2, 3, 3], "dry": [1, 2, 9]})
    lines = [shapely.LineString([(0, 0), (at, 1)]) for at in range(3)]
    for shapes, crs in ((shapely.centroid(lines), 4326), (lines, 4978)):
        assert owatree.solve(gpd.GeoDataFrame(table, geometry=shapes, crs=crs)).edges == [(1, 2), (2, 3)]


def test_a_budget_limits_the_length_under_zones() -> None:
    frame, hazards = places(3, 8), zones(3)
    shortest = owatree.solve(frame)
    assert owatree.solve(frame, zones=hazards).indices != shortest.indices
    result = owatree.solve(frame, zones=hazards, budget={"length": shortest.objective + 0.001})
    assert result.indices == shortest.indices
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()


def test_the_tree_comes_back_in_the_callers_system_and_labels() -> None:
    frame = places(1, 6, 2263).drop(columns="name").set_axis([10, 20, 30, 40, 50, 60])
    result = pickle.loads(pickle.dumps(owatree.solve(frame, root=[10, 20])))
    links = result.to_geopandas()
    assert links.crs == CRS(2263) and len(links) == 4
    for link in links.itertuples():
        assert link.geometry == shapely.LineString([frame.geometry[link.source], frame.geometry[link.target]])


def test_routes_keep_their_rows_and_their_own_nodes() -> None:
    lines = [shapely.LineString(line) for line in ([(0, 0), (5, 1), (9, 0)], [(9, 0), (9, 9)], [(0, 0), (9, 9)])]
    frame = gpd.GeoDataFrame({"u": [1, 2, 1], "v": [2, 3, 3], "dry": [1, 2, 9]}, geometry=lines, crs=32632)
    for graph in (frame, frame.set_index(["u", "v"])):
        result = owatree.solve(graph)
        assert result.edges == [(1, 2), (2, 3)] and result.to_pandas().equals(graph.iloc[:2])
        assert list(result.to_geopandas().geometry) == lines[:2]
    assert owatree.solve(frame.set_geometry([None] * 3)).objective == 3
    assert owatree.solve(frame, length=True).objective == pytest.approx(lines[0].length + 9, abs=0.001)


def test_names_stay_text_in_every_output(tmp_path: Path) -> None:
    names = ["007", "=1+1", "<script>alert(1)</script>", "O'Hare\"; DROP TABLE links; --", "東京"]
    scenario = 'wet" REAL); DROP TABLE links; --</title>'
    hazards = zones(2).rename(columns={"flood": scenario, "slide": "Source"}).assign(name="</title><img src=x>")
    result = owatree.solve(places(2, 5).assign(name=names), zones=hazards, scenarios=[scenario, "Source"])
    for name in ("plan.gpkg", "plan.geojson"):
        result.save(tmp_path / name)
        links = gpd.read_file(tmp_path / name)
        assert {*links["source"], *links["target"]} == set(names)
        assert [links[scenario].sum(), links["Source_2"].sum()] == pytest.approx(result.costs)
    assert "<script" not in result.to_html() and "<img" not in result.to_html()


def test_links_across_the_antimeridian_are_cut_there(tmp_path: Path) -> None:
    frame = gpd.GeoSeries(shapely.points([(179.9, -17), (-179.9, -17.1)]), crs=4326)
    halves = shapely.MultiPolygon([shapely.box(179.95, -18, 180, -16), shapely.box(-180, -18, -179.95, -16)])
    for shape in (halves, shapely.box(179.95, -18, 180.05, -16)):
        result = owatree.solve(frame, zones=gpd.GeoDataFrame({"tide": [3]}, geometry=[shape], crs=4326))
        length = GEOD.inv(179.9, -17, -179.9, -17.1)[2]
        assert result.objective == pytest.approx(2 * length, rel=1e-5)
    result.save(tmp_path / "plan.geojson")
    (line,) = gpd.read_file(tmp_path / "plan.geojson").geometry
    assert line.length < 0.3 and GEOD.geometry_length(line) == pytest.approx(length, rel=1e-5)


def test_a_zone_as_wide_as_the_globe_holds_projected_places() -> None:
    world = gpd.GeoDataFrame({"war": [2]}, geometry=[shapely.box(-180, -90, 180, 90)], crs=4326)
    frame = places(5, 6, 32632)
    assert owatree.solve(frame, zones=world).objective == pytest.approx(2 * owatree.solve(frame).objective, abs=0.01)


def test_one_package_holds_all_the_layers(tmp_path: Path) -> None:
    layers = {name: gpd.read_file(EXAMPLES / f"{name}.geojson") for name in ("villages", "hazards", "grid")}
    path = tmp_path / "project.gpkg"
    for name, frame in layers.items():
        frame.to_file(path, layer=name)
    with pytest.raises(ValueError, match='several layers .*"grid", "hazards", "villages".*--layer'):
        owatree.solve(path)
    result = owatree.solve(path, layer="villages", zones=path, existing=path)
    assert result.costs == owatree.solve(layers["villages"], zones=layers["hazards"], existing=layers["grid"]).costs
    with pytest.raises(ValueError, match="it is an input"):
        owatree.solve(layers["villages"], zones=path).save(path)


def test_shapefiles_say_what_they_lack(tmp_path: Path) -> None:
    frame = places(1, 4, 32632).assign(name=["Gål", "Église", "Mühle", "Peña"])
    frame.geometry = frame.force_3d(700)
    path = tmp_path / "places.shp"
    frame.to_file(path, encoding="cp1252")
    expected = owatree.solve(frame)
    assert owatree.solve(path).edges == expected.edges
    table = bytearray(path.with_suffix(".dbf").read_bytes())
    table[int.from_bytes(table[8:10], "little")] = ord("*")
    path.with_suffix(".dbf").write_bytes(table)
    assert owatree.solve(path).costs == owatree.solve(frame[1:]).costs
    path.with_suffix(".prj").unlink()
    with pytest.raises(ValueError, match=r"\.prj is missing.*--crs"):
        owatree.solve(path)
    assert owatree.solve(path, crs=32632).edges == owatree.solve(frame[1:]).edges
    path.with_suffix(".dbf").unlink()
    with pytest.raises(ValueError, match=r"\.dbf is missing"):
        owatree.solve(path, crs=32632)


def test_a_datum_with_no_known_shift_is_measured_but_never_reprojected(tmp_path: Path) -> None:
    frame = gpd.GeoSeries(shapely.points([(500_000, 4e6), (503_000, 4.004e6)]), crs=26715)
    result = owatree.solve(frame)
    assert result.objective == 5000
    with pytest.raises(ValueError, match="NAD27.*write a .gpkg"):
        result.save(tmp_path / "plan.geojson")
    with pytest.raises(ValueError, match="cannot reproject.*NAD27"):
        owatree.solve(frame, zones=zones(1))


def test_roots_are_the_callers_nodes() -> None:
    graph = nx.Graph()
    graph.add_weighted_edges_from([((0, 0), 1, 5), (1, 2, 9), (2, "sea", 3), ((0, 0), "sea", 1)])
    result = owatree.solve(graph, root=[(0, 0), "sea"])
    assert result.objective == 8 and result.edges == [((0, 0), 1), (2, "sea")]
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()
    table = pd.DataFrame({"from": [0, 1, 2, 0], "to": [1, 2, 3, 3], "cost": [5, 9, 3, 1]})
    matrix = nx.to_numpy_array(graph, nonedge=np.nan)[None]
    for other in (table, (table.to_numpy()[:, :2], table["cost"]), np.ma.masked_invalid(matrix)):
        assert owatree.solve(other, root=[0, 3]).edges == [(0, 1), (2, 3)]
    with pytest.raises(ValueError, match="the root 7 is no node"):
        owatree.solve(graph, root=[1, 7])
    with pytest.raises(ValueError, match="no map"):
        result.to_geopandas()


def test_the_example_gives_what_the_command_gives(command_line: Callable[..., Any]) -> None:
    villages, hazards, grid = (EXAMPLES / f"{name}.geojson" for name in ("villages", "hazards", "grid"))
    result = owatree.solve(gpd.read_file(villages), zones=gpd.read_file(hazards), existing=grid, weights="max")
    printed = command_line("solve", villages, "--zones", hazards, "--existing", grid, "--weights", "max")
    assert result.indices == [edge["index"] for edge in printed["edges"]]
