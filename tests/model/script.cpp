#include "script.h"

#include <fstream>
#include <sstream>
#include <stdexcept>

std::string text_of(Number number) {
  if (number < 0) return "-" + text_of(-number);
  return (number > 9 ? text_of(number / 10) : "") + char('0' + number % 10);
}

std::string text_of(const Call &call) {
  if (call.name == "option") return "option " + call.option + " " + call.value;
  std::string text = call.name;
  for (Number number : call.numbers) text += " " + text_of(number);
  return text;
}

Script read_script(const std::string &path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  Script script;
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    Call call;
    if (!(words >> call.name) || call.name[0] == '#') continue;
    if (call.name == "option") words >> call.option >> call.value;
    for (std::string word; words >> word;)
      call.numbers.push_back(word[0] == '-' ? Number(std::stoll(word)) : Number(std::stoull(word)));
    script.push_back(call);
  }
  return script;
}

void write_script(const Script &script, const std::string &comment, const std::string &path) {
  std::ofstream file(path);
  file << "# " << comment << "\n";
  for (const Call &call : script) file << text_of(call) << "\n";
  if (!file.flush()) throw std::runtime_error("cannot write " + path);
}
