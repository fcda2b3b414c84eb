// A C interface to sdsl's wt_huff<rrr_vector<63>>, for src/bin/compare/entrants/sdsl.rs.

#include <sdsl/rrr_vector.hpp>
#include <sdsl/wavelet_trees.hpp>

using Tree = sdsl::wt_huff<sdsl::rrr_vector<63>>;

extern "C" {

Tree *sdsl_new(const uint8_t *symbols, size_t len) noexcept {
    sdsl::int_vector<8> text(len);
    std::copy(symbols, symbols + len, text.begin());
    auto tree = new Tree();
    sdsl::construct_im(*tree, text);
    return tree;
}

uint64_t sdsl_bytes(const Tree *tree) noexcept { return sdsl::size_in_bytes(*tree); }

// The loop is on this side, so that the compiler can inline each access.
void sdsl_get(const Tree *tree, const uint64_t *indexes, uint32_t *symbols, size_t count) noexcept {
    for (size_t i = 0; i < count; i++) {
        symbols[i] = indexes[i] < tree->size() ? (*tree)[indexes[i]] : 0;
    }
}

void sdsl_free(Tree *tree) noexcept { delete tree; }
}
