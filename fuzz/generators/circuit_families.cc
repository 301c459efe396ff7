// Ciphers, quadratic systems and multiplier miters. Their clauses follow the order of the gates.
#include <limits>

#include "fuzz/generators/ciphers.h"
#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

// A circuit with a random secret, of which an attacker knows some bits and some outputs.
class Attack {
 public:
  Attack(const Arguments& arguments, size_t secret_bits, uint64_t known_bits, uint64_t output_bits,
         Random& random) {
    for (size_t bit = 0; bit < secret_bits; ++bit) secret_.push_back(circuit_.Input(random.Coin()));
    for (const Variable known :
         RandomVariables(known_bits, static_cast<Variable>(secret_bits), random)) {
      circuit_.Reveal(Literal(known));
    }
    // Drawn in any case, so that --wrong-bit changes nothing else.
    const uint64_t wrong_output = random.Below(output_bits);
    if (IsOn(arguments, "wrong-bit")) wrong_output_ = wrong_output;
  }

  Circuit& circuit() { return circuit_; }
  const Word& secret() const { return secret_; }
  void Observe(const Lineral& output) { circuit_.Reveal(output, observed_++ == wrong_output_); }
  void Observe(const Word& outputs) {
    for (const Lineral& output : outputs) Observe(output);
  }

 private:
  Circuit circuit_;
  Word secret_;
  uint64_t observed_ = 0;
  uint64_t wrong_output_ = std::numeric_limits<uint64_t>::max();
};

absl::StatusOr<Instance> Bivium(const Arguments& arguments, Random& random) {
  const uint64_t steps = arguments.at("steps");
  Attack attack(arguments, kBiviumStateBits, arguments.at("known"), steps, random);
  RunBivium(attack.circuit(), attack.secret(), steps,
            [&](const Lineral& output) { attack.Observe(output); });
  return attack.circuit().ToInstance();
}

absl::StatusOr<Instance> Simon(const Arguments& arguments, Random& random) {
  constexpr size_t kBlockBits = 32;
  const uint64_t pairs = arguments.at("pairs");
  Attack attack(arguments, 64, arguments.at("known"), pairs * kBlockBits, random);
  const std::vector<Word> keys =
      SimonRoundKeys(attack.circuit(), attack.secret(), arguments.at("rounds"));
  for (uint64_t pair = 0; pair < pairs; ++pair) {
    attack.Observe(SimonEncrypt(attack.circuit(), keys, ConstantWord(random.Next(), kBlockBits)));
  }
  return attack.circuit().ToInstance();
}

absl::StatusOr<Instance> Ascon(const Arguments& arguments, Random& random) {
  constexpr uint64_t kAscon128InitialValue = 0x80400c0600000000;
  constexpr size_t kBits = 64;
  const uint64_t words = arguments.at("words");
  Attack attack(arguments, 2 * kBits, arguments.at("known"), words * kBits, random);
  const auto middle = attack.secret().begin() + kBits;
  const AsconState initial = {
      ConstantWord(kAscon128InitialValue, kBits), Word(attack.secret().begin(), middle),
      Word(middle, attack.secret().end()), ConstantWord(random.Next(), kBits),
      ConstantWord(random.Next(), kBits)};
  AsconState state = AsconPermute(attack.circuit(), initial, arguments.at("rounds"));
  state[3] = state[3] ^ initial[1];
  state[4] = state[4] ^ initial[2];
  for (size_t row = 0; row < words; ++row) attack.Observe(state[row]);
  return attack.circuit().ToInstance();
}

absl::StatusOr<Instance> Quadratic(const Arguments& arguments, Random& random) {
  const Variable unknowns = VariableCount(arguments);
  const uint64_t equations =
      arguments.at("equations") != 0 ? arguments.at("equations") : 2 * uint64_t{unknowns};
  const Variable monomials = unknowns * (unknowns + 1) / 2;
  XNF_RETURN_IF_ERROR(CheckSize(equations, monomials / 2));
  Attack attack(arguments, unknowns, 0, equations, random);
  for (size_t second = 0; second < unknowns; ++second) {
    for (size_t first = 0; first < second; ++first) {
      attack.circuit().And(attack.secret()[second], attack.secret()[first]);
    }
  }
  for (uint64_t equation = 0; equation < equations; ++equation) {
    attack.Observe(RandomDenseLineral(monomials, random));
  }
  return attack.circuit().ToInstance();
}

// Gates in the usual clausal encoding, each with a variable of its own.
class MiterBuilder {
 public:
  MiterBuilder(Variable inputs, bool keep_xors) : keep_xors_(keep_xors) {
    instance_.variable_count = inputs;
    instance_.x_lines = keep_xors;
  }

  // By shifting and adding.
  Word Multiply(const Word& left, const Word& right) {
    Word product(2 * left.size(), Constant(false));
    for (size_t row = 0; row < right.size(); ++row) {
      Lineral carry = Constant(false);
      for (size_t column = 0; column < left.size(); ++column) {
        Lineral& sum = product[row + column];
        const Lineral term = And(left[column], right[row]);
        const Lineral half_sum = Xor(sum, term);
        const Lineral generated = And(sum, term);
        const Lineral propagated = And(half_sum, carry);
        sum = Xor(half_sum, carry);
        carry = !And(!generated, !propagated);
      }
      product[row + left.size()] = carry;
    }
    return product;
  }

  Instance RequireDifference(const Word& left, const Word& right) && {
    Clause differs;
    for (size_t bit = 0; bit < left.size(); ++bit) {
      const Lineral difference = Xor(left[bit], right[bit]);
      if (difference != Constant(false)) differs.Add(difference);
    }
    instance_.clauses.Add(differs);
    return std::move(instance_);
  }

 private:
  Lineral And(const Lineral& left, const Lineral& right) {
    if (left.variables.empty()) return left.negated ? right : left;
    if (right.variables.empty()) return right.negated ? left : right;
    Lineral gate = Literal(++instance_.variable_count);
    instance_.clauses.Add(ClauseOf({!gate, left}));
    instance_.clauses.Add(ClauseOf({!gate, right}));
    instance_.clauses.Add(ClauseOf({gate, !left, !right}));
    return gate;
  }

  Lineral Xor(const Lineral& left, const Lineral& right) {
    Lineral sum = left ^ right;
    if (sum.variables.size() < 2) return sum;
    Lineral gate = Literal(++instance_.variable_count);
    const Lineral definition = !(sum ^ gate);
    if (keep_xors_) {
      instance_.clauses.Add(ClauseOf({definition}));
    } else {
      AddXorAsClauses(definition, instance_.clauses);
    }
    return gate;
  }

  bool keep_xors_;
  Instance instance_;
};

absl::StatusOr<Instance> Miter(const Arguments& arguments, Random& random) {
  const auto bits = static_cast<Variable>(arguments.at("bits"));
  Word left;
  Word right;
  for (Variable bit = 1; bit <= bits; ++bit) {
    left.push_back(Literal(bit));
    right.push_back(Literal(bits + bit));
  }
  MiterBuilder builder(2 * bits, IsOn(arguments, "keep-xors"));
  const Word product = builder.Multiply(left, right);
  const bool faulty = IsOn(arguments, "wrong-bit");
  if (faulty) left[random.Below(bits)].negated = true;
  const Word swapped_product = builder.Multiply(right, left);
  Instance instance = std::move(builder).RequireDifference(product, swapped_product);
  instance.answer = faulty ? Verdict::kSatisfiable : Verdict::kUnsatisfiable;
  return instance;
}

}  // namespace

std::vector<Family> CircuitFamilies() {
  const Parameter wrong_bit = {"wrong-bit", 0, 0, 1,
                               "Flip one output bit, which usually leaves no solution"};
  return {
      {"miter",
       "Two array multipliers that compute a*b and b*a differ, in CNF; unsatisfiable",
       {{"bits", 4, 1, 512, "Bits of a factor"},
        {"keep-xors", 0, 0, 1, "Write XOR gates as x lines"},
        {"wrong-bit", 0, 0, 1, "Invert one input of one multiplier, which makes it satisfiable"}},
       Miter},
      {"quadratic",
       "Random quadratic equations with a planted solution, in 2-XNF",
       {{"variables", 16, 1, 2000, "Number of unknowns"},
        {"equations", 0, 0, 1'000'000, "Number of equations; 0 is twice the unknowns"},
        wrong_bit},
       Quadratic},
      {"bivium",
       "The state of Bivium B from its keystream, in 2-XNF",
       {{"known", 60, 0, kBiviumStateBits, "State bits that are given"},
        {"steps", 354, 1, 1'000'000, "Keystream bits that are given"},
        wrong_bit},
       Bivium},
      {"simon",
       "The key of reduced Simon32/64 from known plaintexts, in 2-XNF",
       {{"rounds", 8, 1, 32, "Number of rounds"},
        {"known", 40, 0, 64, "Key bits that are given"},
        {"pairs", 2, 1, 1000, "Pairs of plaintext and ciphertext"},
        wrong_bit},
       Simon},
      {"ascon",
       "The key of reduced Ascon-128 from the state after initialisation, in 2-XNF",
       {{"rounds", 2, 1, 12, "Number of rounds"},
        {"known", 0, 0, 128, "Key bits that are given"},
        {"words", 5, 1, 5, "Words of the final state that are given"},
        wrong_bit},
       Ascon},
  };
}

}  // namespace xnfkit::fuzz
