// Loads a world with SDFormat, and prints what it read as JSON. Any error or warning goes to standard error.
#include <iomanip>
#include <iostream>

#include <sdf/Box.hh>
#include <sdf/Collision.hh>
#include <sdf/Cylinder.hh>
#include <sdf/Geometry.hh>
#include <sdf/Link.hh>
#include <sdf/Model.hh>
#include <sdf/ParserConfig.hh>
#include <sdf/Root.hh>
#include <sdf/Sphere.hh>
#include <sdf/World.hh>

static void describe(const sdf::Model &model, const sdf::Collision &collision) {
  auto pose = collision.RawPose();
  if (!collision.SemanticPose().Resolve(pose, "__model__").empty()) std::cerr << collision.Name() << " has no pose\n";
  const auto at = (model.RawPose() * pose).Pos();
  const sdf::Geometry &shape = *collision.Geom();
  std::cout << "{\"Model\": " << std::quoted(model.Name()) << ", \"Name\": " << std::quoted(collision.Name())
            << ", \"At\": {\"X\": " << at.X() << ", \"Y\": " << at.Y() << "}";
  if (auto *box = shape.BoxShape()) std::cout << ", \"Size\": {\"X\": " << box->Size().X() << ", \"Y\": " << box->Size().Y() << "}";
  if (auto *disc = shape.CylinderShape()) std::cout << ", \"Radius\": " << disc->Radius();
  if (auto *ball = shape.SphereShape()) std::cout << ", \"Radius\": " << ball->Radius() << ", \"Lift\": " << at.Z() - ball->Radius();
  std::cout << "}\n";
}

int main(int, char **arguments) {
  sdf::ParserConfig strict;
  strict.SetWarningsPolicy(sdf::EnforcementPolicy::ERR);
  strict.SetUnrecognizedElementsPolicy(sdf::EnforcementPolicy::ERR);
  sdf::Root root;
  const sdf::Errors errors = root.Load(arguments[1], strict);
  for (const auto &error : errors) std::cerr << error << "\n";
  if (!errors.empty() || root.WorldCount() != 1) return 1;

  std::cout << std::setprecision(12);
  const sdf::World &world = *root.WorldByIndex(0);
  for (uint64_t m = 0; m < world.ModelCount(); m++) {
    const sdf::Model &model = *world.ModelByIndex(m);
    for (uint64_t l = 0; l < model.LinkCount(); l++) {
      const sdf::Link &link = *model.LinkByIndex(l);
      for (uint64_t c = 0; c < link.CollisionCount(); c++) describe(model, *link.CollisionByIndex(c));
    }
  }
}
