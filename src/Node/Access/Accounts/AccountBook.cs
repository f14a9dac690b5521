using System.Security.Cryptography;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Access.Accounts;

/// <summary>A node's accounts, by key and by name.</summary>
internal sealed class AccountBook
{
    private readonly Dictionary<string, Account> byName;
    private readonly ILookup<long, (byte[] Hash, Account Account)> byStartOfHash;

    /// <summary>With no accounts, every caller is one account, an operator without limits.</summary>
    public AccountBook(params IReadOnlyList<(Account Account, IReadOnlyList<byte[]> KeyHashes)> accounts)
    {
        Everyone = accounts.Count == 0 ? new Account(Caller.Default, Limits.None, TimeProvider.System) : null;
        byName = accounts.ToDictionary(entry => entry.Account.Name, entry => entry.Account);
        byStartOfHash = accounts.SelectMany(entry => entry.KeyHashes, (entry, hash) => (hash, entry.Account))
            .ToLookup(key => BitConverter.ToInt64(key.hash));
    }

    /// <summary>The account of every caller, where there are no accounts; otherwise null.</summary>
    public Account? Everyone { get; }

    /// <summary>Null for a missing or wrong key. With no accounts, any key or none is <see cref="Everyone"/>.</summary>
    public Account? ByKey(string? key)
    {
        if (Everyone is not null || string.IsNullOrEmpty(key))
            return Everyone;

        // The lookup's timing can tell only of a hash that the caller already has.
        var hash = ApiKey.Hash(key);
        return byStartOfHash[BitConverter.ToInt64(hash)]
            .FirstOrDefault(known => CryptographicOperations.FixedTimeEquals(known.Hash, hash)).Account;
    }

    /// <summary>For a setting that names an account. With no accounts, any name is <see cref="Everyone"/>.</summary>
    public Account? ByName(string name) => Everyone ?? byName.GetValueOrDefault(name);
}
