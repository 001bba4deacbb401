#define START 5
