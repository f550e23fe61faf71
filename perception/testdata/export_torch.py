"""Train small networks with PyTorch and export them into exported/. README.md says how to run this."""

from pathlib import Path

import onnx
import torch
from torch import nn

OUT = Path(__file__).parent / "exported"


class Scaled(nn.Module):
    """A network as people write them by hand."""

    def __init__(self) -> None:
        super().__init__()
        self.register_buffer("mean", torch.tensor([1.5, 1.4]))
        self.register_buffer("spread", torch.tensor([0.9, 0.8]))
        self.body = perceptron(2, 12, 12, 9)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        x = x.view(x.size(0), -1)
        return self.body(2 * (x - self.mean) / self.spread)


class Clamped(nn.Module):
    """A network that spells its ReLU another way."""

    def __init__(self) -> None:
        super().__init__()
        self.hidden, self.scores = nn.Linear(2, 16), nn.Linear(16, 9)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return self.scores(self.hidden(-x + 1.5).clamp(min=0))


class Residual(nn.Module):
    """Skip connections, over one layer and over two."""

    def __init__(self) -> None:
        super().__init__()
        self.first, self.inner, self.deep = nn.Linear(2, 8), perceptron(8, 8, 8), perceptron(8, 6, 6, 8)
        self.scores = nn.Linear(10, 9)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        h = self.first(x).relu()
        h = h + self.inner(h)
        return self.scores(torch.cat([h - self.deep(h), x], dim=1))


class Relative(nn.Module):
    """Reads where the evader is from the pursuer, and how far."""

    def __init__(self) -> None:
        super().__init__()
        self.body = perceptron(6, 16, 9)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        offset = x[:, 2:] - x[:, :2]
        swapped = x.index_select(1, torch.tensor([1, 0]))
        return self.body(torch.cat([swapped, offset, offset.abs()], dim=1))


class Chances(nn.Module):
    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return x.log_softmax(dim=1).exp()


class Best(nn.Module):
    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return x.argmax(dim=-1)


def perceptron(*widths: int, bias: bool = True) -> nn.Sequential:
    layers: list[nn.Module] = []
    for i in range(1, len(widths)):
        layers += [nn.Linear(widths[i - 1], widths[i], bias=bias), nn.ReLU()]
    return nn.Sequential(*layers[:-1])


def trained(model: nn.Module, inputs: int = 2) -> nn.Module:
    x = 3 * torch.rand(1000, inputs)
    cells = x[:, 0].long() + 3 * x[:, -1].long()
    optimiser = torch.optim.Adam(model.parameters(), lr=0.02)
    for _ in range(300):
        optimiser.zero_grad()
        scores = model(x)
        if scores.shape[1] == 1:
            nn.functional.binary_cross_entropy_with_logits(scores[:, 0], (cells == 4).float()).backward()
        else:
            nn.functional.cross_entropy(scores, cells).backward()
        optimiser.step()
    return model.eval()


def export(name: str, model: nn.Module, example: torch.Tensor, side_file: bool = False) -> None:
    model.eval()
    batched = example.dim() > 1
    script, dynamo = OUT / f"torch-script-{name}.onnx", OUT / f"torch-dynamo-{name}.onnx"
    if not side_file:
        axes = {"x": {0: "batch"}} if batched else None
        torch.onnx.export(model, (example,), script, dynamo=False, input_names=["x"], dynamic_axes=axes)
    shapes = ({0: "batch"},) if batched else None
    torch.onnx.export(model, (example,), dynamo, dynamo=True, external_data=side_file, dynamic_shapes=shapes)
    # The exporter notes the paths of its own source files on every node.
    proto = onnx.load(dynamo, load_external_data=False)
    for node in proto.graph.node:
        del node.metadata_props[:]
    dynamo.write_bytes(proto.SerializeToString())


def main() -> None:
    torch.manual_seed(0)
    rows = torch.rand(3, 2)
    plain = trained(perceptron(2, 16, 9))
    export("plain", plain, rows)
    export("unbatched", plain, rows[0])
    export("argmax", nn.Sequential(plain, Best()), rows)
    export("scaled-softmax", nn.Sequential(trained(Scaled()), nn.Softmax(dim=1)), rows)
    export("float64", trained(perceptron(2, 16, 9)).double(), rows.double())
    export("no-bias", trained(perceptron(2, 16, 9, bias=False)), rows)
    export("binary", nn.Sequential(trained(perceptron(2, 16, 1)), nn.Sigmoid()), rows)
    export("sight", trained(perceptron(4, 16, 16, 9), inputs=4), torch.rand(3, 4))
    normalised = nn.Sequential(
        nn.Flatten(), nn.Linear(2, 16), nn.ReLU(), nn.BatchNorm1d(16), nn.Dropout(0.1), nn.Linear(16, 9)
    )
    export("normalised", nn.Sequential(trained(normalised), nn.LogSoftmax(dim=1)), rows)
    export("side-file", trained(perceptron(2, 64, 64, 9)), rows, side_file=True)
    tanh = nn.Sequential(nn.Linear(2, 4), nn.Tanh(), nn.Linear(4, 3))
    torch.onnx.export(tanh, (rows,), OUT.parent / "tanh.onnx", dynamo=False)
    export("clamped", nn.Sequential(trained(Clamped()), Chances()), rows)
    bent = nn.Sequential(nn.Linear(2, 12), nn.LeakyReLU(0.2), nn.Linear(12, 12), nn.PReLU(12), nn.Linear(12, 9))
    export("leaky", trained(bent), rows)
    capped = nn.Sequential(nn.Linear(2, 12), nn.Hardtanh(), nn.Linear(12, 12), nn.ReLU6(), nn.Linear(12, 9))
    export("capped", trained(capped), rows)
    export("residual", trained(Residual()), rows)
    export("relative", trained(Relative(), inputs=4), torch.rand(3, 4))
    torch.onnx.export(plain, (rows,), OUT.parent / "no-weights.onnx", dynamo=False, export_params=False)


if __name__ == "__main__":
    main()
