import gzip
import json
import pickle
import sys
from fractions import Fraction

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
import qutip
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit.quantum_info import DensityMatrix

import symmaxent as sm
from symmaxent.io.read import read_items
from tests.support import ROOT, SPELLED_ENTROPY, assert_encloses, fraction, random_state

SPELLINGS = sorted(path for path in (ROOT / "tests" / "data" / "spellings").iterdir() if path.name[0] != ".")
QUBIT = np.array([[0.7, 0.1 - 0.2j], [0.1 + 0.2j, 0.3]])
QUTRIT = np.array([[0.5, -0.1, 0], [-0.1, 0.3, 0.05], [0, 0.05, 0.2]])
many = settings(max_examples=8 * settings().max_examples)


@pytest.fixture
def read(tmp_path):
    def run(content, square=True, array=None):
        (tmp_path / "input").write_bytes(content if isinstance(content, bytes) else content.encode())
        return [np.asarray(found) for found in sm.read_arrays(tmp_path / "input", array, square=square)]

    return run


def only(path, array=None):
    (found,) = sm.read_arrays(path, array, square=True)
    return np.asarray(found)


@pytest.mark.parametrize("path", SPELLINGS, ids=lambda path: path.name)
def test_every_spelling_gives_the_same_entropy(path, command):
    assert np.array_equal(only(path), QUBIT)
    assert_encloses(command("entropy", path, "--json").answer["value"], SPELLED_ENTROPY, 15, known_digits=15)


@pytest.mark.parametrize(
    "path", [path for path in SPELLINGS if path.suffix not in (".npy", ".mat")], ids=lambda path: path.name
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_every_text_spelling_as_windows_would_save_it(path, encoding, read):
    text = path.read_text("utf-8-sig").replace("-0", "\N{MINUS SIGN}0")
    assert np.array_equal(read(f"\n{text}\n\n".replace("\n", "\r\n").encode(encoding)), [QUBIT])


@pytest.mark.parametrize(
    "text",
    [
        "7/10 1/10-I/5\n1/10+I/5 3/10",
        "{{7/10, 1/10 - (1/5)*I}, {1/10 + (2*I)/10, 3/10}}",
        "rho = [0.7, 0.1-0.2i; 0.1+0.2i, 0.3];",
        "2\u00d72 Matrix{ComplexF64}:\n 0.7+0.0im  0.1-0.2im\n 0.1+0.2im  0.3+0.0im",
        "         [,1]     [,2]\n[1,] 0.7+0.0i 0.1-0.2i\n[2,] 0.1+0.2i 0.3+0.0i",
        "Matrix([[7/10, 1/10 - I/5], [1/10 + I/5, 3/10]])",
        "Run 7, 2024-05-01\n,H,V\nH,0.7,0.1-0.2i\nV,0.1+0.2i,0.3\n",
        "# measured\n0.7\t0.1-0.2i  # first row\n\n0.1+0.2i\t0.3\n",
        'sep=;\n"0,7";"0,1-0,2i"\n;\n"0,1+0,2i";"0,3"\n',
        "(0.7,0) (0.1,-0.2)\n(0.1,0.2) (0.3,0)",
        "Real part:\n0.7 0.1\n0.1 0.3\nImaginary part:\n0 -0.2\n0.2 0",
        "[[[0.7, 0], [0.1, -0.2]], [[0.1, 0.2], [0.3, 0]]]",
        '{"shots": 100, "rho": {"re": [[0.7, 0.1], [0.1, 0.3]], "im": [[0, -0.2], [0.2, 0]]}}',
        "\\begin{pmatrix} 0.7 & 0.1-0.2i \\\\ 0.1+0.2i & 0.3 \\end{pmatrix}",
        "# name: rho\n# type: complex matrix\n# rows: 2\n# columns: 2\n (0.7,0) (0.1,-0.2)\n (0.1,0.2) (0.3,0)\n",
        "tensor([[0.7000+0.0000j, 0.1000-0.2000j],\n        [0.1000+0.2000j, 0.3000+0.0000j]], dtype=torch.complex128)",
    ],
)
def test_further_spellings(text, read):
    assert np.array_equal(read(text), [QUBIT])


WRITERS = {
    "str": str,
    "repr": repr,
    "list": lambda a: repr(a.tolist()),
    "csv": lambda a: pd.DataFrame(a).to_csv(),
    "bare csv": lambda a: pd.DataFrame(a).to_csv(index=False, header=False),
    "named csv": lambda a: pd.DataFrame(a, columns=[f"c{i}" for i in range(len(a))]).to_csv(index=False),
    "numbered csv": lambda a: pd.DataFrame(a).to_csv(index=False),
    "tsv": lambda a: pd.DataFrame(a).to_csv(sep="\t"),
    "frame": lambda a: pd.DataFrame(a).to_string(),
    "qutip": lambda a: str(qutip.Qobj(a)),
    "qiskit": lambda a: repr(DensityMatrix(a)),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize(
    "state", [QUTRIT, np.eye(2) / 2, random_state(3, 0), random_state(8, 0), random_state(12, 0).real]
)
def test_what_libraries_print(writer, state, read):
    assert np.allclose(read(WRITERS[writer](state)), [state], rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    "write", [str, repr, lambda a: json.dumps(a.tolist()), lambda a: "\n\n".join(map(WRITERS["bare csv"], a))]
)
def test_stacks_in_text(write, read):
    stack = np.array([QUTRIT, np.eye(3) / 4, QUTRIT[::-1, ::-1], QUTRIT])
    assert np.array_equal(read(write(stack)), stack)


@pytest.mark.parametrize(
    "text",
    [
        "0.5 0.3 0.2",
        "p\n0.5\n0.3\n0.2",
        "0,5;0,3;0,2",
        "0,5\n0,3\n0,2",
        "[0.5, 0.3,\n 0.2]",
        "eigenvalues: 1/2 3/10 1/5",
    ],
)
def test_spectra(text, read):
    assert np.array_equal(read(text)[0].ravel(), [0.5, 0.3, 0.2])


@pytest.mark.parametrize(
    "text",
    ["0 1\n0 0\n1 0", "0,1\n0,0\n1,0", "x,y\n0,1\n0,0\n1,0", "name,x,y\nA,0,1\nB,0,0\nC,1,0", "(0, 1)\n(0, 0)\n(1, 0)"],
)
def test_a_row_of_vertices_is_never_taken_for_a_header(text, read):
    assert np.array_equal(read(text, square=False), [[[0, 1], [0, 0], [1, 0]]])


@many
@given(
    st.integers(2, 5).flatmap(
        lambda n: st.lists(st.lists(st.integers(-9999, 9999), min_size=n, max_size=n), min_size=n, max_size=n)
    ),
    st.sampled_from(
        [(" ", "."), (",", "."), ("\t", "."), (";", "."), (";", ","), ("\t", ","), (" | ", "."), (", ", ".")]
    ),
    st.sampled_from(["", "Density matrix\n", "# 3 4\n", "rho =\n\n"]),
    st.sampled_from(["", "\n", "\n\n", "\npurity: 0.68\n"]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
)
def test_generated_tables_read_exactly(tmp_path, rows, marks, title, footer, newline):
    body = newline.join(marks[0].join(f"{entry / 100:.2f}".replace(".", marks[1]) for entry in row) for row in rows)
    (tmp_path / "table").write_bytes((title + body + footer).encode())
    (found,) = sm.read_arrays(tmp_path / "table", square=True)
    assert found.shape == (len(rows), len(rows))
    assert list(map(fraction, found.real)) == [Fraction(entry, 100) for row in rows for entry in row]


@many
@given(
    st.sampled_from(SPELLINGS),
    st.integers(0, 300),
    st.integers(0, 3),
    st.sampled_from(list(b"\0\n ,;[](){}\"'#-+.0e/j=:%\xff")),
)
def test_a_damaged_file_never_crashes(tmp_path, path, place, cut, byte):
    content = SPELLINGS[0].read_bytes() if path.suffix == ".mat" else path.read_bytes()
    place %= len(content)
    (tmp_path / "damaged").write_bytes(content[:place] + bytes([byte]) + content[place + cut :])
    try:
        items = read_items(tmp_path / "damaged", square=True)
    except sm.InputError as error:
        items = [error]
    assert items
    assert all(str(item) for item in items)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("0.5,,0\n0,0.3,0\n0,0,0.2", "line 1, column 2: the entry is empty"),
        ("0.5,0\n0,", "line 2, column 2: the entry is empty"),
        ("0.7,\n0.3,", "line 1, column 2: the entry is empty"),
        ("0.5,,0.5", "column 2: the entry is empty"),
        ("0.5 0\n0 O.5", "line 2, column 2"),
        ("O.5\n0.3\n0.2", "line 1"),
        ("0.5 0 0\n0 0.3\n0 0 0.2", "line 2: the rows differ"),
        ("0.5 nan\nnan 0.5", "not finite"),
        ("1,000;2,000\n2,000;1,000", "decimals or thousands"),
        (str(np.eye(40)), "leaves entries out"),
        ("[[0.5, 0], [0, 0.5]", "never closed"),
        ("[[1, 0], [0, 1]] / 2", "not evaluated"),
        ("[[__import__('os').getpid(), 0], [0, 1]]", "line 1"),
        ("", "empty"),
        (pickle.dumps(QUBIT), "pickle"),
        (b"\x00\x01\x02" * 50, "binary|damaged"),
        ("[" * 1000 + "1" + "]" * 1000, "limit|line 1"),
        ("1e999999999 1", "limit"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_is_ambiguous_or_broken_is_named(content, words, read):
    with pytest.raises(sm.InputError, match=words):
        read(content)


def test_numpy_files(tmp_path, read):
    np.savez(tmp_path / "two.npz", rho=QUBIT, sigma=QUTRIT, shots=5)
    assert np.array_equal(only(tmp_path / "two.npz", "sigma"), QUTRIT)
    for name, words in ((None, "'rho', 'sigma'.*--array"), ("tau", "no array named")):
        with pytest.raises(sm.InputError, match=words):
            only(tmp_path / "two.npz", name)
    for layout in ("csr", "csc", "coo", "dia", "bsr"):
        scipy.sparse.save_npz(tmp_path / "sparse.npz", scipy.sparse.coo_matrix(QUBIT).asformat(layout))
        assert np.array_equal(only(tmp_path / "sparse.npz"), QUBIT)
    np.save(tmp_path / "stack.npy", np.asfortranarray([QUBIT, QUBIT.T, QUBIT]))
    content = (tmp_path / "stack.npy").read_bytes()
    assert np.array_equal(read(gzip.compress(content)), [QUBIT, QUBIT.T, QUBIT])
    with pytest.raises(sm.InputError, match="cut short"):
        read(content[:-9])
    np.save(tmp_path / "objects.npy", np.array([{}, 1], object))
    with pytest.raises(sm.InputError, match="pickled"):
        only(tmp_path / "objects.npy")


def test_matlab_files(tmp_path, read):
    stack = [QUBIT, QUBIT.T, np.eye(2) / 2]
    contents = {
        "stack": np.dstack(stack),
        "result": {"rho": QUTRIT},
        "thin": scipy.sparse.csc_matrix(QUBIT),
        "note": "x",
    }
    scipy.io.savemat(tmp_path / "all.mat", contents, do_compression=True)
    content = (tmp_path / "all.mat").read_bytes()
    assert np.array_equal(read(content, array="stack"), stack)
    assert np.array_equal(read(content, array="rho"), [QUTRIT])
    assert np.array_equal(read(content, array="thin"), [QUBIT])
    with pytest.raises(sm.InputError, match="damaged"):
        read(content[:200], array="stack")


def test_hdf5_files(tmp_path):
    with h5py.File(tmp_path / "run.h5", "w") as file:
        file["run/rho"], file["run/counts"] = QUBIT, np.arange(5)
    assert np.array_equal(only(tmp_path / "run.h5", "rho"), QUBIT)
    with h5py.File(tmp_path / "new.mat", "w", userblock_size=512) as file:
        file["rho"] = np.ascontiguousarray(QUBIT.T).view([("real", float), ("imag", float)])
        file["rho"].attrs["MATLAB_class"] = np.bytes_("double")
    with open(tmp_path / "new.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    assert np.array_equal(only(tmp_path / "new.mat"), QUBIT)


def test_workbooks(tmp_path):
    pd.DataFrame(QUTRIT).to_excel(tmp_path / "frame.xlsx")
    assert np.array_equal(only(tmp_path / "frame.xlsx"), QUTRIT)
    book = openpyxl.Workbook()
    sheets = {
        "state": [["Density matrix"], [], [None, 0.7, "0.1-0.2i"], [None, "0.1+0.2i", 0.3]],
        "gap": [[0.5, None], [0, 0.5]],
        "formula": [[0.5, "=1-1"], [0, 0.5]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert np.array_equal(only(tmp_path / "book.xlsx", "state"), QUBIT)
    for name, words in (("gap", "every entry"), ("formula", "not a number"), (None, "several")):
        with pytest.raises(sm.InputError, match=words):
            only(tmp_path / "book.xlsx", name)


def test_a_missing_reader_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    with pytest.raises(sm.InputError, match=r"pip install scipy.*symmaxent\[mat\]"):
        only(next(path for path in SPELLINGS if path.suffix == ".mat"))
