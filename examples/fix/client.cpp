// A FIX client on QuickFIX for C++ (Debian: libquickfix-dev). It sends each line of its input, such as
//
//   EDGX 35=D|11=A1|55=ABC|54=1|38=100|40=2|44=10.01
//
// prints what comes back, and logs out when its input has ended and every request has an answer. QuickFIX does the reconnecting.
//
//   g++ -std=c++14 -Wno-deprecated examples/fix/client.cpp -o fix-client -lquickfix -pthread
//   ./fix-client docs/fix/client.cfg < examples/fix/midpoint.txt
#include <quickfix/Application.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SocketInitiator.h>

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <iostream>
#include <map>
#include <mutex>
#include <set>
#include <sstream>

class Client : public FIX::NullApplication {
 public:
  void send(const std::string& target, const std::string& fields) {
    FIX::Message message;
    std::istringstream input(fields);
    for (std::string tag, value; std::getline(input, tag, '=') && std::getline(input, value, '|');)
      set(message, std::stoi(tag), value);
    if (typeOf(message) != FIX::MsgType_MarketDataRequest)
      message.setField(FIX::TransactTime());

    // After the first logon there is no need to wait: QuickFIX keeps what it cannot send, and the node asks for it.
    std::unique_lock<std::mutex> lock(mutex);
    if (!changed.wait_for(lock, std::chrono::seconds(60), [&] { return sessions.count(target) > 0; }))
      throw std::runtime_error("there has been no logon to " + target);
    const FIX::SessionID session = sessions[target];
    if (!unsubscribes(message))
      unanswered.emplace(target, idOf(message));
    lock.unlock();
    FIX::Session::sendToTarget(message, session);
  }

  void waitForAnswers() {
    std::unique_lock<std::mutex> lock(mutex);
    changed.wait(lock, [&] { return unanswered.empty(); });
  }

 private:
  void onLogon(const FIX::SessionID& session) override {
    std::lock_guard<std::mutex> lock(mutex);
    sessions[session.getTargetCompID()] = session;
    std::cout << session.getTargetCompID() << " logon" << std::endl;
    changed.notify_all();
  }

  void toAdmin(FIX::Message& message, const FIX::SessionID& session) override {
    const char* password = std::getenv("FIX_PASSWORD");
    if (typeOf(message) == FIX::MsgType_Logon && password != nullptr)
      message.setField(FIX::Password(password));
    if (typeOf(message) == FIX::MsgType_Reject)
      print(message, session);
  }

  void fromAdmin(const FIX::Message& message, const FIX::SessionID& session) noexcept override {
    if (message.isSetField(FIX::FIELD::Text))
      print(message, session);
  }

  void fromApp(const FIX::Message& message, const FIX::SessionID& session) noexcept override {
    print(message, session);
    std::lock_guard<std::mutex> lock(mutex);
    if (message.isSetField(FIX::FIELD::ClOrdID) || message.isSetField(FIX::FIELD::MDReqID))
      unanswered.erase({session.getTargetCompID(), idOf(message)});
    changed.notify_all();
  }

  // In a Market Data Request, each 269 and each 55 is a member of a repeating group, which QuickFIX counts.
  static void set(FIX::Message& message, int tag, const std::string& value) {
    if (tag == FIX::FIELD::MsgType) {
      message.getHeader().setField(tag, value);
    } else if (message.isSetField(FIX::FIELD::MDReqID) && (tag == FIX::FIELD::MDEntryType || tag == FIX::FIELD::Symbol)) {
      FIX::Group member(tag == FIX::FIELD::Symbol ? FIX::FIELD::NoRelatedSym : FIX::FIELD::NoMDEntryTypes, tag);
      member.setField(tag, value);
      message.addGroup(member);
    } else if (tag != FIX::FIELD::NoRelatedSym && tag != FIX::FIELD::NoMDEntryTypes) {
      message.setField(tag, value);
    }
  }

  static bool unsubscribes(const FIX::Message& message) {
    return message.isSetField(FIX::FIELD::SubscriptionRequestType) && message.getField(FIX::FIELD::SubscriptionRequestType) == "2";
  }

  static std::string idOf(const FIX::Message& message) {
    return message.getField(message.isSetField(FIX::FIELD::MDReqID) ? FIX::FIELD::MDReqID : FIX::FIELD::ClOrdID);
  }

  static std::string typeOf(const FIX::Message& message) { return message.getHeader().getField(FIX::FIELD::MsgType); }

  void print(const FIX::Message& message, const FIX::SessionID& session) {
    std::string text = message.toString();
    std::replace(text.begin(), text.end(), '\x01', '|');
    std::lock_guard<std::mutex> lock(mutex);
    std::cout << session.getTargetCompID() << ' ' << text << std::endl;
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::map<std::string, FIX::SessionID> sessions;
  std::set<std::pair<std::string, std::string>> unanswered;
};

int main(int count, char** arguments) {
  if (count != 2) {
    std::cerr << "Usage: fix-client SETTINGS < REQUESTS\n";
    return 2;
  }

  try {
    Client client;
    FIX::SessionSettings settings(arguments[1]);
    FIX::FileStoreFactory store(settings);
    FIX::SocketInitiator initiator(client, store, settings);
    initiator.start();
    int status = 0;
    for (std::string line; std::getline(std::cin, line);) {
      try {
        if (!line.empty() && line[0] != '#')
          client.send(line.substr(0, line.find(' ')), line.substr(line.find(' ') + 1));
      } catch (const std::exception& error) {
        std::cerr << "Cannot send '" << line << "': " << error.what() << '\n';
        status = 1;
      }
    }

    client.waitForAnswers();
    initiator.stop();
    return status;
  } catch (const FIX::Exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
