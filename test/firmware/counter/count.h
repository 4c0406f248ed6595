typedef int Count;

int is_counting(Count cycles);
