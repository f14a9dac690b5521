namespace Halftick.Node.Formats.Binary;

/// <summary>
/// A family of types, each stored as its tag and then its fields. A tag is for ever: to change a type's fields, give the new layout a
/// new tag, and keep the old tag's reader.
/// </summary>
internal sealed class TaggedFormat<TFamily>
    where TFamily : class
{
    private readonly Dictionary<Type, Action<ByteWriter, TFamily>> writers = [];
    private readonly Dictionary<long, Func<ByteReader, TFamily>> readers = [];

    public IReadOnlyCollection<Type> Types => writers.Keys;

    public TaggedFormat<TFamily> Add<T>(int tag, Action<ByteWriter, T> write, Func<ByteReader, T> read)
        where T : TFamily
    {
        writers.Add(typeof(T), (writer, value) => write(writer.Put(tag), (T)value));
        readers.Add(tag, reader => read(reader));
        return this;
    }

    public void Write(ByteWriter writer, TFamily value) => writers[value.GetType()](writer, value);

    public TFamily Read(ByteReader reader) => reader.Long() is var tag && readers.TryGetValue(tag, out var read)
        ? read(reader)
        : throw new InvalidDataException($"it holds a record of kind {tag}, which this release does not know");
}
