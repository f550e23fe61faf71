"""Train small networks with scikit-learn and export them into exported/. README.md says how to run this."""

from pathlib import Path

import numpy as np
import pandas as pd
from skl2onnx import to_onnx
from sklearn.compose import make_column_transformer
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler, StandardScaler

OUT = Path(__file__).parent / "exported"


def export(
    name: str, x: np.ndarray | pd.DataFrame, labels: np.ndarray, scaler: object = None, zipmap: bool = True
) -> None:
    network = MLPClassifier((12, 12), solver="lbfgs", max_iter=200, random_state=0)
    model = make_pipeline(scaler, network) if scaler else network
    exported = to_onnx(model.fit(x, labels), x[:1], options={id(network): {"zipmap": zipmap}})
    (OUT / f"sklearn-{name}.onnx").write_bytes(exported.SerializeToString())


def main() -> None:
    x = np.random.default_rng(0).uniform(0, 3, (1000, 2)).astype(np.float32)
    cells = x[:, 0].astype(int) + 3 * x[:, 1].astype(int)
    export("plain", x, cells)
    export("standard-scaler", x, cells, StandardScaler(), zipmap=False)
    export("min-max-scaler", x, cells, MinMaxScaler())
    export("float64", x.astype(np.float64), cells, StandardScaler(), zipmap=False)
    export("binary", x, (cells == 4).astype(int), StandardScaler())
    export("rooms", x, np.array(["hall", "kitchen", "café"])[cells % 3], StandardScaler())
    export("gaps", x, np.array([3, 7, 12])[cells // 3], StandardScaler())
    export("negative", x, np.array([-1, 0, 5000])[cells // 3], StandardScaler())
    frame = pd.DataFrame({"y": x[:, 1], "x": x[:, 0]})
    export("data-frame", frame, cells, make_column_transformer((StandardScaler(), ["y", "x"])))
    export("columns", x, cells, make_column_transformer((StandardScaler(), [1]), (MinMaxScaler(), [0])))


if __name__ == "__main__":
    main()
