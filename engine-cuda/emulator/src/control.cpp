// The native methods of the tests' Emulator class.
#include <jni.h>

#include "emulator.h"

using namespace emulator;

#define METHOD(name) JNICALL Java_dev_preheat_engine_cuda_internal_Emulator_##name

namespace {

using Guard = std::lock_guard<std::mutex>;

std::string text(JNIEnv* java, jstring string) {
    const char* characters = java->GetStringUTFChars(string, nullptr);
    std::string copy = characters;
    java->ReleaseStringUTFChars(string, characters);
    return copy;
}

}  // namespace

extern "C" {

jboolean METHOD(failAfter)(JNIEnv* java, jclass, jstring name, jlong successes, jint status) {
    const Guard guard(lock);
    const bool was_pending = !controls().failing_call.empty();
    controls().failing_call = text(java, name);
    controls().successes = successes;
    controls().failure = static_cast<Status>(status);
    return was_pending;
}

void METHOD(setCapacity)(JNIEnv*, jclass, jlong bytes) {
    const Guard guard(lock);
    controls().capacity = bytes;
}

void METHOD(skewProducts)(JNIEnv*, jclass, jdouble error) {
    const Guard guard(lock);
    controls().skew = error;
}

jlong METHOD(transferredBytes)(JNIEnv*, jclass) {
    const Guard guard(lock);
    return controls().transferred;
}

jlong METHOD(launches)(JNIEnv*, jclass) {
    const Guard guard(lock);
    return controls().launches;
}

jlong METHOD(waits)(JNIEnv*, jclass) {
    const Guard guard(lock);
    return controls().waits;
}

jlong METHOD(allocatedBytes)(JNIEnv*, jclass) {
    const Guard guard(lock);
    return contexts[0].allocated;
}

jlong METHOD(calls)(JNIEnv* java, jclass, jstring name) {
    const Guard guard(lock);
    return controls().calls[text(java, name)];
}

jlong METHOD(liveResources)(JNIEnv*, jclass) {
    const Guard guard(lock);
    size_t count = live_allocations();
    for (const Context& context : contexts) {
        count += context.retained + context.handles.size() + context.pinned.size();
    }
    return count;
}

jstring METHOD(takeFindings)(JNIEnv* java, jclass) {
    const Guard guard(lock);
    std::string lines;
    for (const std::string& finding : controls().findings) {
        lines += finding + "\n";
    }
    controls().findings.clear();
    return java->NewStringUTF(lines.c_str());
}

}  // extern "C"
