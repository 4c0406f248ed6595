// Names and layouts that only C++ has.
#include <avr/io.h>

namespace ui {
struct Point {
  char x, y;
};

class Widget {
 public:
  Widget();
  int id;
  static int count;
};

class Label : public Point, public Widget {
 public:
  Label(const char *text);
  void draw(int &times) const;
  bool operator==(const Label &other) const;
  const char *text;
};

template <typename T, int N> struct Ring {
  T items[N];
  __attribute__((noinline)) void push(T item) { items[PINB % N] = item; }
};

int Widget::count = 41;
Widget::Widget() : id(++count) {}
Label::Label(const char *text) : text(text) {}
bool Label::operator==(const Label &other) const { return id == other.id; }
__attribute__((noinline)) void Label::draw(int &times) const { PORTB = text[times++]; }
Label title("title");
}

static ui::Ring<long, 4> ring;

int main() {
  for (int times = 0;;) {
    ui::title.draw(times);
    ring.push(times);
  }
}
