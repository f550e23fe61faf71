"""Train small networks with Keras and export them into exported/. README.md says how to run this."""

from pathlib import Path

import keras
import numpy as np
from keras import layers

OUT = Path(__file__).parent / "exported"


def export(name: str, x: np.ndarray, labels: np.ndarray, *stack: layers.Layer) -> None:
    model = keras.Sequential([keras.Input((2,)), *stack])
    loss = "binary_crossentropy" if labels.max() == 1 else "sparse_categorical_crossentropy"
    model.compile(keras.optimizers.Adam(0.02), loss)
    model.fit(x, labels, epochs=40, batch_size=200, verbose=0)
    model.export(str(OUT / f"keras-{name}.onnx"), format="onnx", verbose=False)


def main() -> None:
    keras.utils.set_random_seed(0)
    x = np.random.default_rng(0).uniform(0, 3, (1000, 2)).astype(np.float32)
    cells = x[:, 0].astype(int) + 3 * x[:, 1].astype(int)
    standardise = layers.Normalization()
    standardise.adapt(x)
    export("plain", x, cells, layers.Dense(16, "relu"), layers.Dense(9, "softmax"))
    export("normalisation", x, cells, standardise, layers.Dense(16, "relu"), layers.Dense(9, "softmax"))
    # This export asks for the mean and the variance as inputs, so nothing can run it from a position alone.
    (OUT / "keras-normalisation.onnx").rename(OUT.parent / "keras-normalisation.onnx")
    per_axis = layers.Rescaling([1.1, 1.2], [-1.6, -1.8])
    export("per-axis", x, cells, per_axis, layers.Dense(16, "relu"), layers.Dense(9, "softmax"))
    export(
        "rescaling",
        x,
        cells,
        layers.Rescaling(2 / 3, -1),
        layers.Flatten(),
        layers.Dense(16),
        layers.BatchNormalization(momentum=0.5),
        layers.ReLU(),
        layers.Dropout(0.1),
        layers.Dense(9),
        layers.Softmax(),
    )
    export("binary", x, (cells < 4).astype(int), layers.Dense(16, "relu"), layers.Dense(1, "sigmoid"))
    bent = [layers.Dense(12), layers.LeakyReLU(), layers.Dense(12), layers.PReLU()]
    export("leaky", x, cells, *bent, layers.Dense(9, "softmax"))
    export("capped", x, cells, layers.Dense(16), layers.ReLU(max_value=2.0), layers.Dense(9, "softmax"))


if __name__ == "__main__":
    main()
