using Halftick.Node.Access.Accounts;

namespace Halftick.Node.Api;

/// <summary>The caller's own account.</summary>
/// <param name="Operator">It may set quotes, halt, configure, and see every account's orders and events.</param>
/// <param name="RetailMember">A Retail Member Organization, which may send retail orders.</param>
/// <param name="Limits">Left out where the node has no accounts, and so no limits.</param>
internal sealed record AccountView(string Name, bool Operator, bool RetailMember, Limits? Limits = null)
{
    public static AccountView Of(Account account) => new(
        account.Name, account.Caller.IsOperator, account.Caller.IsRetailMember, account.Limits == Limits.None ? null : account.Limits);
}
