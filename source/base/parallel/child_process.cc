#include "base/parallel/child_process.h"

#include <tertium/base/errors.h>

#include "base/parallel/delayed_signals.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__linux__)
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace tertium {
namespace {

using MessageBytes = ChildProcess::Bytes;

/// The last byte of the child's reply.
enum ReplyKind : char { answer_reply, input_error_reply, run_error_reply };

bool send_bytes(int socket, const char *bytes, std::size_t count) {
  while (count > 0) {
    const ssize_t sent = send(socket, bytes, count, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR)
      return false;
    bytes += std::max<ssize_t>(sent, 0);
    count -= std::max<ssize_t>(sent, 0);
  }
  return true;
}

/// False if the other side has gone, or a delayed signal has arrived.
bool receive_bytes(int socket, char *bytes, std::size_t count) {
  // The signal may go to another thread, and then does not wake this one.
  constexpr int milliseconds_between_looks = 100;
  while (count > 0 && !DelayedSignals::has_arrived()) {
    if (pollfd wanted{socket, POLLIN, 0}; poll(&wanted, 1, milliseconds_between_looks) <= 0)
      continue;
    const ssize_t received = recv(socket, bytes, count, 0);
    if (received <= 0)
      return false;
    bytes += received;
    count -= received;
  }
  return count == 0;
}

bool send_message(int socket, const MessageBytes &message) {
  const std::size_t size = message.size();
  return send_bytes(socket, reinterpret_cast<const char *>(&size), sizeof(size)) &&
         send_bytes(socket, message.data(), size);
}

bool receive_message(int socket, MessageBytes &message) {
  std::size_t size = 0;
  if (!receive_bytes(socket, reinterpret_cast<char *>(&size), sizeof(size)))
    return false;
  message.resize(size);
  return receive_bytes(socket, message.data(), size);
}

MessageBytes reply_of(const std::function<MessageBytes()> &work) {
  MessageBytes reply;
  const auto pass_on = [&](const std::exception &error, ReplyKind kind) {
    reply.assign(error.what(), error.what() + std::strlen(error.what()));
    reply.push_back(kind);
  };
  try {
    reply = work();
    reply.push_back(answer_reply);
  } catch (const InputError &error) {
    pass_on(error, input_error_reply);
  } catch (const RunError &error) {
    pass_on(error, run_error_reply);
  }
  return reply;
}

/// The child leads a process group, so that one signal reaches all that it starts.
void detach_from_parent() {
  setpgid(0, 0);
#if defined(__linux__)
  prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
  for (const int number :
       {SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGTERM, SIGINT, SIGHUP, SIGUSR1})
    std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);

  const int nowhere = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    dup2(nowhere, stream);
  // A call of exit() must not take down the parent's static objects.
  std::atexit([] { std::_Exit(0); });
}

[[noreturn]] void serve_parent(int socket,
                               const std::function<MessageBytes(const MessageBytes &)> &answer) {
  // A parent without standard streams has given the socket one of their numbers.
  socket = fcntl(socket, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  detach_from_parent();
  try {
    for (MessageBytes question; receive_message(socket, question);)
      send_message(socket, reply_of([&] { return answer(question); }));
  } catch (...) {
    std::_Exit(1);
  }
  std::_Exit(0);
}

[[noreturn]] void refuse_process(int error) {
  throw RunError(std::string("Cannot start a process: ") + std::strerror(error) + '.');
}

} // namespace

ChildProcess::ChildProcess(const std::function<Bytes(const Bytes &)> &answer) {
  std::array<int, 2> sockets{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, sockets.data()) != 0)
    refuse_process(errno);
  for (const int each : sockets)
    fcntl(each, F_SETFD, FD_CLOEXEC);

  // No signal may reach the child while it still has the parent's handlers.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  child = fork();
  if (child == 0) {
    close(sockets[0]);
    serve_parent(sockets[1], answer);
  }
  const int error = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  close(sockets[1]);
  if (child < 0) {
    close(sockets[0]);
    refuse_process(error);
  }
  setpgid(child, child); // The child may not have got that far when it is ended.
  socket = sockets[0];
}

std::optional<ChildProcess::Bytes> ChildProcess::ask(const Bytes &question) {
  const DelayedSignals delayed;
  Bytes reply;
  if (!send_message(socket, question) || !receive_message(socket, reply)) {
    end();
    return std::nullopt;
  }
  const char kind = reply.back();
  reply.pop_back();
  if (kind == input_error_reply)
    throw InputError(std::string(reply.begin(), reply.end()));
  if (kind == run_error_reply)
    throw RunError(std::string(reply.begin(), reply.end()));
  return reply;
}

int ChildProcess::end() {
  if (socket < 0)
    return status;
  kill(-child, SIGTERM);
  close(std::exchange(socket, -1));
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

std::string describe_end(int status) {
  if (!WIFSIGNALED(status))
    return "gave up or ended itself";
  switch (WTERMSIG(status)) {
  case SIGXCPU:
    return "does not come to an end";
  case SIGKILL:
    return "was killed, most likely for lack of memory";
  default:
    return std::string("crashed (") + strsignal(WTERMSIG(status)) + ')';
  }
}

} // namespace tertium
