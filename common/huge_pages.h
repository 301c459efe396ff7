// Lets the heap of this process lie in transparent huge pages, where the system offers them.
#pragma once

namespace xnfkit {

// It reserves address space, so it does nothing under a limit on that. Call it before any thread
// starts.
void PreferHugePages();

}  // namespace xnfkit
