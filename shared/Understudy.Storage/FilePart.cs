using System.Security.Cryptography;
using System.Text;

namespace Understudy.Storage;

/// <summary>One of the parts in which a large file is sent.</summary>
/// <param name="Upload">Chosen by the client, to keep two uploads of one name apart.</param>
/// <param name="Number">From 1 to <paramref name="Count"/>.</param>
internal sealed record FilePart(string Upload, int Number, int Count)
{
    public bool IsLast => Number == Count;

    public string BlockId => BlockIdOf(Number);

    public IEnumerable<string> AllBlockIds => Enumerable.Range(1, Count).Select(BlockIdOf);

    // A blob's block ids must be of one length, and those of a whole upload that was cut off have 48 bytes.
    private string BlockIdOf(int number) =>
        Convert.ToBase64String(SHA384.HashData(Encoding.UTF8.GetBytes($"{number} {Upload}")));
}
