"""Odd partitions give the serial answer, and files that VTK opens."""
import pytest
from vtkmodules.vtkCommonCore import vtkCommand
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

from irregular_mesh import on_cube
from support import assert_same_results, changed, pressed_block, run


def read_with_vtk(file):
    parallel = file.suffix == ".pvtu"
    reader = vtkXMLPUnstructuredGridReader() if parallel else vtkXMLUnstructuredGridReader()
    complaints = []
    for event in (vtkCommand.ErrorEvent, vtkCommand.WarningEvent):
        reader.AddObserver(event, lambda *_: complaints.append(file))
    reader.SetFileName(str(file))
    reader.Update()
    assert not complaints and reader.GetOutput().GetNumberOfCells() > 0
    return reader.GetOutput()


def measure(grid, dimension):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.ComputeSumOn()
    sizes.Update()
    return sizes.GetOutput().GetFieldData().GetArray("Area" if dimension == 2 else "Volume") \
        .GetValue(0)


@pytest.mark.parametrize("element, solver, ranks", [
    ("Q1", "direct", 4), ("Q1", "amg", 4), ("T1", "direct", 5), ("T2", "amg", 3),
    ("H1", "amg", 3), ("Tet1", "direct", 3), ("Q8", "monolithic", 3)])
def test_more_ranks_than_cells(tmp_path, element, solver, ranks):
    case = changed(pressed_block(element, cells=1), {
        "Mesh": {"Layers": "gap: 0.25: 1, block: 1: 1"}, "Solver": {"Linear solver": solver}})
    parallel = run(case, tmp_path / "parallel", ranks=ranks)
    assert_same_results(run(case, tmp_path / "serial"), parallel)
    for file in parallel.folder.rglob("*vtu"):
        read_with_vtk(file)
    grid = read_with_vtk(parallel.series()[-1][1])
    assert measure(grid, case["Dimension"]) == pytest.approx(1.25, rel=1e-6)
    arrays = grid.GetPointData()
    assert [arrays.GetArray(name).GetNumberOfComponents() for name in
            ("displacement", "temperature", "cauchy_stress", "heat_flux")] == [3, 1, 9, 3]


@pytest.mark.parametrize("element", ["Q1", "Q8"])
def test_mixed_cells_with_the_medium_left_out_of_the_files(tmp_path, element):
    case = changed(on_cube(pressed_block(element), tmp_path / "cube.inp", "mixed"), {
        "Output": {"Include medium": "false"}, "Postprocessor solids": {"Model": "statistics"}})
    parallel = run(case, tmp_path / "parallel", ranks=3)
    assert_same_results(run(case, tmp_path / "serial"), parallel)
    grid = read_with_vtk(parallel.series()[-1][1])
    assert grid.GetPointData().GetArray("medium").GetRange() == (0, 0)


def test_auxiliary_field_is_continuous_on_mixed_cells(tmp_path):
    """25 nodes have u and θ, 10 of them p, and those on the floor and lid are prescribed."""
    case = on_cube(pressed_block(), tmp_path / "cube.inp", "mixed")
    for ranks in (1, 3):
        result = run(case, tmp_path, ranks=ranks, options=["--validate"])
        assert f" {25 * 3 + 10 - 10 * 3} free unknowns" in result.stdout


def test_an_error_on_one_rank_ends_all(tmp_path):
    source = "sqrt(if(t == 0.5 && x > 0.9 && y > 1.1, -1, 1))"
    result = run(changed(pressed_block(), {"Solid rubber": {"Heat source": source},
                                           "Loading": {"Steps": 4}}), tmp_path, ranks=3, status=2)
    assert "'Heat source' is" in result.message and "case.prm:" in result.message
    assert list(result.column("t")) == [0.25]
