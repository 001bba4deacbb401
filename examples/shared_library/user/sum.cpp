// One thread sends 1 to 1000, and four add up what they receive. Nothing here knows of monc.
#include <mailbox.h>

#include <future>
#include <iostream>
#include <memory>
#include <vector>

static long add_up(mailbox *box) {
    long sum = 0;
    for (long message; mailbox_receive(box, &message);) sum += message;
    return sum;
}

int main() {
    std::unique_ptr<mailbox, void (*)(mailbox *)> box(mailbox_create(), mailbox_destroy);
    if (!box) return 1;

    std::vector<std::future<long>> sums;
    for (int i = 0; i < 4; i++) sums.push_back(std::async(std::launch::async, add_up, box.get()));
    for (long message = 1; message <= 1000; message++) mailbox_send(box.get(), message);
    mailbox_close(box.get());

    long total = 0;
    for (auto &sum : sums) total += sum.get();
    std::cout << "total " << total << '\n';
}
