// A program as it would be written for AsyNTer, with only the name in `require` changed.

var AsyNTer = require('tickwire');

function Doubler() {
  AsyNTer.Node.call(this);
}
Doubler.prototype = Object.create(AsyNTer.Node.prototype);
Doubler.prototype.take = function (value) {
  this.emit('doubled', value * 2);
};

var source = new AsyNTer.Node();
var doubler = new Doubler();
var printer = new AsyNTer.Node();

AsyNTer.pipe(source, 'number', doubler, 'take');
AsyNTer.pipe(doubler, 'doubled', printer, 'print');
printer.prefix = 'got';
printer.print = function (value) {
  console.log(this.prefix, value);
};
source.on('number', (value) => console.log('saw', value));

source.emit('number', 1);
console.log('emitted');
source.emitSync('number', 10);
console.log('emitted at once');
