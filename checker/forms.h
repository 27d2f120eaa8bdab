// Linear forms, and the variables that a log defines by them: each is true just if its form reaches
// a threshold. A form has only earlier variables, so every solution extends to these.
#pragma once

#include "export/trace.h"

namespace checker {

class Forms {
public:
  static constexpr uint32_t NONE = ~0u;

  // The coefficients are not negative.
  uint32_t add(std::vector<Term> terms) {
    Number total;
    for (const Term &term : terms) {
      require(term.coefficient.sign() >= 0, "a form has a negative coefficient");
      total += term.coefficient;
    }
    uint64_t size = terms.size() + 1;
    forms.push_back({std::move(terms), NONE, NONE, total, size});
    return uint32_t(forms.size() - 1);
  }

  uint32_t add(uint32_t left, uint32_t right, uint64_t most_terms) {
    uint64_t size = forms[left].size + forms[right].size;
    require(size <= most_terms, "a form is longer than the log");
    forms.push_back({{}, left, right, forms[left].total + forms[right].total, size});
    return uint32_t(forms.size() - 1);
  }

  // The variable must be new.
  void define(uint32_t variable, uint32_t form, const Number &threshold, Trace *trace) {
    definitions.resize(variable + 1);
    definitions[variable] = {form, threshold, {}};
    for (Literal sign = 0; trace && sign < 2; sign++) {
      trace->tokens.push_back(token(Token::DEFINITION, 2 * variable + sign));
      definitions[variable].steps[sign] = trace->end_step(2);
    }
  }

  Token step_of(Literal literal) const { return definitions[literal / 2].steps[literal % 2]; }

  // Adds what holds of its form if the literal is true, and is trivial otherwise.
  void add_meaning(Sum &sum, Literal literal, const Number &factor) const {
    require(form_of(literal) != NONE, "a literal has no definition");
    require(factor.sign() >= 0, "a factor must not be negative");
    const Definition &definition = definitions[literal / 2];
    Number sign = literal % 2 ? -factor : factor;
    Number limit = literal % 2 ? definition.threshold - 1 : definition.threshold;
    Number relief = literal % 2 ? forms[definition.form].total - limit : limit;
    for (std::vector<uint32_t> agenda{definition.form}; !agenda.empty();) {
      const Form &form = forms[agenda.back()];
      agenda.pop_back();
      if (form.left != NONE) agenda.insert(agenda.end(), {form.right, form.left});
      for (const Term &term : form.terms) sum.add(sign * term.coefficient, term.literal);
    }
    sum.add(-sign * limit);
    if (relief.sign() > 0) sum.add(factor * relief, literal ^ 1);
  }

  // Whether the literals cannot all be true, by what they say of the form and of its two parts.
  // `used` gets those whose meanings show it.
  bool are_at_odds(const Literals &literals, uint32_t number, Literals &used) const {
    const Form &form = forms[number];
    Range whole = range(number, literals, used), parts = whole;
    if (form.left != NONE) {
      Range left = range(form.left, literals, used), right = range(form.right, literals, used);
      parts = {left.least + right.least, left.most + right.most};
    }
    return whole.least > whole.most || parts.least > whole.most || whole.least > parts.most;
  }

private:
  struct Form {
    std::vector<Term> terms;
    uint32_t left, right; // it is their sum, unless they are NONE
    Number total;
    uint64_t size;
  };
  struct Definition {
    uint32_t form = NONE;
    Number threshold;
    Token steps[2];
  };
  struct Range {
    Number least, most;
  };
  std::vector<Form> forms;
  std::vector<Definition> definitions; // by variable

  uint32_t form_of(Literal literal) const {
    return literal / 2 < definitions.size() ? definitions[literal / 2].form : NONE;
  }

  Range range(uint32_t number, const Literals &literals, Literals &used) const {
    const Form &form = forms[number];
    Range range{0, form.total};
    for (Literal literal : literals) {
      if (form.terms.size() == 1 && form.terms[0].literal == literal) range.least = form.total;
      if (form.terms.size() == 1 && form.terms[0].literal == (literal ^ 1)) range.most = 0;
      if (form_of(literal) != number) continue;
      const Number &threshold = definitions[literal / 2].threshold;
      if (literal % 2) range.most = std::min(range.most, threshold - 1);
      else range.least = std::max(range.least, threshold);
      used.push_back(literal);
    }
    return range;
  }
};

} // namespace checker
